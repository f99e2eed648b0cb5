/** Real replicas that stop inside a transaction, and the others, which must go on. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { sql } from 'kysely';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { openPostgres } from '../../src/storage/engines/postgres.ts';
import { useEngines } from '../support/engines.ts';
import { call } from '../support/http.ts';
import { hostJson } from '../support/modes.ts';
import { FULL, has } from '../support/needs.ts';
import { DEBIAN_BIN, freePort, query, startPostgres } from '../support/postgres.ts';
import { CLI, serverForTest } from '../support/process.ts';
import { atPort, relayTo } from '../support/relay.ts';
import { open, plain } from '../support/storage.ts';

const PGBOUNCER = '/usr/sbin/pgbouncer';
const soon = (check) => vi.waitFor(check, { timeout: 40_000, interval: 100 });
const serve = (url) => serverForTest({ args: ['--examples', '--database', url] });
const claim = async (server, id) => (await call(server, 'PUT', `/claims/${id}?client=1080p-tv`)).status;

/** The transactions that have waited for their clients for a second. */
const stalledIn = (url) =>
  query(
    url,
    `select state from pg_stat_activity where datname = current_database() and xact_start is not null
      and wait_event = 'ClientRead' and state_change < now() - interval '1s'`,
  );

async function expectStallThenNone(url, state) {
  await soon(async () => expect(await stalledIn(url)).toEqual([{ state }]));
  await soon(async () => expect(await stalledIn(url)).toEqual([]));
}

async function connected(url) {
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

describe.skipIf(!FULL || !has('postgresql-15 and pgbouncer', [DEBIAN_BIN, PGBOUNCER].every(existsSync)))(
  'on PostgreSQL 15',
  { timeout: 120_000 },
  () => {
    let postgres;
    beforeAll(async () => {
      postgres = await startPostgres({ bin: DEBIAN_BIN });
    });
    afterAll(() => postgres?.stop());

    /** Resolves to its port. */
    async function startPooler() {
      const [port, file] = [await freePort(), join(postgres.folder, 'pgbouncer.ini')];
      const settings = `listen_addr=127.0.0.1 listen_port=${port} unix_socket_dir= auth_type=any pool_mode=transaction`;
      const database = `* = host=127.0.0.1 port=${postgres.port} user=test`;
      writeFileSync(file, ['[databases]', database, '[pgbouncer]', ...settings.split(' '), ''].join('\n'));
      const asUser = process.getuid() === 0 ? ['--user', 'nobody'] : [];
      const pooler = spawn(PGBOUNCER, [...asUser, file], { stdio: 'ignore' });
      onTestFinished(() => void pooler.kill('SIGKILL'));
      await soon(() => query(atPort(postgres.urlOf('postgres'), port), 'select 1'));
      return port;
    }

    it.each([
      ['directly', () => postgres.port],
      ['through PgBouncer', startPooler],
    ])("claims go on after only 1,448 bytes of a write's statement have come, %s", async (_name, portOf) => {
      const [url, port] = [await postgres.createDatabase(), await portOf()];
      const relay = await relayTo(port);
      const [other, cut] = [await serve(atPort(url, port)), await serve(atPort(url, relay.port))];
      expect(await claim(other, 'before')).toBe(201);

      relay.cutAt = (bytes) => (bytes.includes('insert into "mode_lists"') ? 1448 : undefined);
      const modes = Array.from({ length: 200 }, (_, n) => `${1000 + n}x600@60`);
      const write = call(cut, 'PUT', '/profiles/half', hostJson(modes));
      await expectStallThenNone(url, 'active');

      expect((await call(other, 'POST', '/claims/before/renew')).status).toBe(200);
      expect([await claim(other, 'a'), await claim(cut, 'b'), (await write).status]).toEqual([201, 201, 503]);
      expect(await query(url, "select id from profiles where id = 'half'")).toEqual([]);
    });

    it('a read ends that has stopped inside a statement', async () => {
      const [url, relay] = [await postgres.createDatabase(), await relayTo(postgres.port)];
      await serve(atPort(url, relay.port));
      relay.cutAt = (bytes) => (bytes.includes('from "profiles"') ? bytes.length - 10 : undefined);
      await expectStallThenNone(url, 'active');
    });

    it('the poll of a frozen replica ends, and the replica goes on once it is thawed', async () => {
      const url = await postgres.createDatabase();
      const [server, holder] = [await serve(url), await connected(url)];
      await holder.query('begin; lock table registry');
      await soon(async () => expect(await query(url, 'select from pg_locks where not granted')).not.toEqual([]));
      void server.stop('SIGSTOP');
      await holder.query('rollback');
      await expectStallThenNone(url, 'idle in transaction');
      void server.stop('SIGCONT');
      await soon(async () => expect(await claim(server, 'thawed')).toBeLessThan(300));
    });

    it("a long write that goes on working does not end, nor does another program's idle transaction", async () => {
      const url = await postgres.createDatabase();
      const [, stranger] = [await serve(url), await connected(url)];
      await stranger.query('begin; select pg_advisory_xact_lock(1); select * from registry');
      const engine = openPostgres(url, {});
      onTestFinished(() => engine.close());
      await engine.write(async (db) => {
        for (let step = 0; step < 13; step++) await sql`select pg_sleep(1)`.execute(db);
      });
      expect((await stranger.query('commit')).command).toBe('COMMIT');
    });
  },
);

describe.skipIf(!FULL).each(useEngines({ withPostgres: FULL }))('$engine', ({ engine, newDatabase, sql }) => {
  it('an export into a paused pipe keeps no transaction open, and gives the profiles of its moment', async () => {
    const database = await newDatabase();
    const storage = await open(database);
    await storage.putAll(Array.from({ length: 3000 }, (_, n) => plain(`h${n}`)));
    const child = spawn(process.execPath, [CLI, 'export', '--database', database]);
    onTestFinished(() => void child.kill('SIGKILL'));
    const exited = once(child, 'exit');
    await once(child.stdout, 'readable');

    await storage.putAll([plain('later')]);
    if (engine === 'SQLite') {
      await sql(database, 'pragma wal_checkpoint(truncate)');
      expect(statSync(`${database}-wal`).size).toBe(0);
    } else {
      expect(await sql(database, "select from pg_stat_activity where state = 'idle in transaction'")).toEqual([]);
    }
    expect(child.exitCode).toBe(null);
    const lines = (await text(child.stdout)).trim().split('\n');
    expect([lines.length, (await exited)[0]]).toEqual([3000, 0]);
  });
});
