/** Real servers under Debian's pg_dump, pg_restore and pg_basebackup. */
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { call, get } from '../support/http.ts';
import { host, hostJson } from '../support/modes.ts';
import { FULL, has, onPath } from '../support/needs.ts';
import { DEBIAN_BIN, query, startPostgres } from '../support/postgres.ts';
import { runCli, serverForTest } from '../support/process.ts';
import { atPort, relayTo } from '../support/relay.ts';
import { open, plain } from '../support/storage.ts';

const soon = (check) => vi.waitFor(check, { timeout: 30_000 });
const write = (server, id) => call(server, 'PUT', `/profiles/${id}`, hostJson());
const countOn = async (server) => (await get(server, '/profiles?limit=1000')).items.length;

describe.skipIf(!FULL || !has('postgresql-15 and openssl', existsSync(DEBIAN_BIN) && onPath('openssl')))(
  'PostgreSQL 15',
  () => {
    let postgres;
    beforeAll(async () => {
      postgres = await startPostgres({ bin: DEBIAN_BIN });
    });
    afterAll(() => postgres?.stop());

    it('keeps the last whole snapshot through pg_restore, whichever rows come last', async () => {
      const url = await postgres.createDatabase();
      await (await open(url)).putAll(Array.from({ length: 100 }, (_, n) => plain(`p${n}`)));
      postgres.run('pg_dump', ['-Fc', '-f', 'dump', url]);
      const entries = postgres.run('pg_restore', ['-l', 'dump']).toString().split('\n');
      const restore = (chosen, ...flags) => {
        writeFileSync(join(postgres.folder, 'list'), chosen.join('\n'));
        postgres.run('pg_restore', [...flags, '-L', 'list', '-d', url, 'dump']);
      };
      const replicas = await Promise.all([0, 1].map(() => serverForTest({ args: ['--database', url] })));
      const expectAll = (count, readiness) =>
        soon(async () => {
          for (const replica of replicas) {
            expect([await countOn(replica), await get(replica, '/readyz')]).toMatchObject([count, readiness]);
          }
        });
      const writeOneMore = async () => {
        expect((await write(replicas[0], 'later')).status).toBe(201);
        await expectAll(101, { database: 'up' });
      };

      for (const table of ['profiles', 'outputs', 'mode_lists', 'writes', 'lease_writes', 'registry']) {
        await writeOneMore();
        const isLast = (entry) => entry.includes(`TABLE DATA public ${table} `);
        restore(
          entries.filter((entry) => !isLast(entry)),
          '--clean',
        );
        await expectAll(101, { database: 'down', readFailure: 'not-whole' });
        expect((await write(replicas[1], 'p0')).body).toMatchObject({
          status: 503,
          detail: expect.stringMatching(/restored/),
        });
        restore(entries.filter(isLast));
        await expectAll(100, { database: 'up', revision: 100 });
      }
      await writeOneMore();
      restore(entries, '--clean', '-j', '4');
      await expectAll(100, { database: 'up', revision: 100 });
    });

    it('lives through pg_restore when over half full, and keeps its state if the new one cannot fit', async () => {
      const long = (text) => text.padEnd(256, 'x');
      async function databaseOf(prefix) {
        const labelsOf = (n) => Array.from({ length: 60 }, (_, k) => [`key${k}`, long(`${prefix}${n}-${k}`)]);
        const hosts = Array.from({ length: 7500 }, (_, n) => {
          return host(`${prefix}${n}`, ['8x8@60'], { labels: Object.fromEntries(labelsOf(n)) });
        });
        const url = await postgres.createDatabase();
        await (await open(url)).putAll(hosts);
        postgres.run('pg_dump', ['-Fc', '-f', prefix, url]);
        return url;
      }
      const [url] = [await databaseOf('own'), await databaseOf('other')];
      const env = { NODE_OPTIONS: '--max-old-space-size=512' };
      const server = await serverForTest({ args: ['--database', url], env });
      async function restore(dump, readiness) {
        postgres.run('pg_restore', ['--clean', '-d', url, dump]);
        await vi.waitFor(async () => expect(await get(server, '/readyz')).toMatchObject(readiness), 120_000);
        expect((await get(server, '/profiles/own7499')).id).toBe('own7499');
      }

      expect((await write(server, 'later')).status).toBe(201);
      await restore('own', { database: 'up', revision: 7500 });
      expect((await get(server, '/profiles/later')).reason).toBe('profile-not-found');
      await restore('other', { database: 'down', readFailure: 'insufficient-memory' });
      await restore('own', { database: 'up', revision: 7500 });
    }, 400_000);

    it('sends the first write after a switchover to the new primary', async () => {
      const [url, relay] = [await postgres.createDatabase(), await relayTo(postgres.port)];
      const at = (port) => atPort(url, port);
      const server = await serverForTest({ args: ['--database', at(relay.port)] });
      await write(server, 'before');
      const next = await startPostgres({ bin: DEBIAN_BIN, copyOf: postgres });
      onTestFinished(() => next.stop());
      const setReadOnly = async (value) => {
        await query(url, `alter system set default_transaction_read_only = ${value}`);
        await query(url, 'select pg_reload_conf()');
        await soon(async () =>
          expect(await query(url, 'show transaction_read_only')).toEqual([{ transaction_read_only: value }]),
        );
      };
      await setReadOnly('on');
      onTestFinished(() => setReadOnly('off'));
      relay.target = next.port;
      expect((await write(server, 'after')).status).toBe(201);
      expect(await query(at(next.port), 'select id from profiles order by id')).toEqual([
        { id: 'after' },
        { id: 'before' },
      ]);

      await query(at(next.port), `alter database ${url.split('/').at(-1)} set default_transaction_read_only = on`);
      await query(
        next.urlOf('postgres'),
        "select pg_terminate_backend(pid, 5000) from pg_stat_activity where application_name = 'modematch'",
      );
      await soon(async () => expect((await write(server, 'refused')).body.detail).toMatch(/read-only/));
      expect(await get(server, '/readyz')).toMatchObject({ writes: 'failing', writeFailure: 'read-only' });
    });

    it('says how to connect if sslmode=require meets a private CA, and both ways work', async () => {
      const url = await postgres.createDatabase();
      const request =
        'req -x509 -newkey rsa:2048 -nodes -keyout data/server.key -out data/server.crt -subj /CN=localhost';
      postgres.run(onPath('openssl'), request.split(' '));
      await query(url, 'alter system set ssl = on');
      await postgres.stop();
      await postgres.start();
      const importWith = (settings) =>
        runCli(['import', '-', '--database', `${url.replace('127.0.0.1', 'localhost')}?${settings}`]);
      const ca = join(postgres.folder, 'data/server.crt');
      expect(
        await Promise.all(
          ['sslmode=require', 'sslmode=no-verify', `sslmode=verify-full&sslrootcert=${ca}`].map(importWith),
        ),
      ).toMatchObject([
        { code: 1, stderr: expect.stringMatching(/self.signed.*sslrootcert=FILE.*sslmode=no-verify/) },
        { code: 0 },
        { code: 0 },
      ]);
    });
  },
);
