/** A real replica on a primary with a synchronous standby. */
import { existsSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { call, get } from '../support/http.ts';
import { hostJson } from '../support/modes.ts';
import { FULL, has } from '../support/needs.ts';
import { DEBIAN_BIN, query, startPostgres } from '../support/postgres.ts';
import { serverForTest } from '../support/process.ts';
import { atPort, relayTo } from '../support/relay.ts';

const soon = (check) => vi.waitFor(check, { timeout: 40_000, interval: 100 });
const CLAIM = 'PUT /claims/first?client=800x600@60';
const WAITING = "from pg_stat_activity where wait_event = 'SyncRep'";

async function cluster() {
  const primary = await startPostgres({ bin: DEBIAN_BIN });
  onTestFinished(() => primary.stop());
  const [url, relay] = [await primary.createDatabase(), await relayTo(primary.port)];
  // The warning of a cancelled wait must come all the same.
  await query(url, 'alter role test set client_min_messages = error');
  const server = await serverForTest({ args: ['--database', atPort(url, relay.port)] });
  for (const id of ['a', 'b']) await call(server, 'PUT', `/profiles/${id}`, hostJson(['800x600@60']));
  await query(url, "alter system set synchronous_standby_names = '*'");
  await query(url, 'select pg_reload_conf()');
  const standby = await startPostgres({ bin: DEBIAN_BIN, copyOf: primary, asStandby: true });
  onTestFinished(() => standby.stop());
  await soon(async () =>
    expect(await query(url, "select from pg_stat_replication where sync_state = 'sync'")).toHaveLength(1),
  );
  const send = (line) => call(server, ...line.split(' '));
  return { primary, standby, url, relay, server, send };
}

describe.skipIf(!FULL || !has('postgresql-15', existsSync(DEBIAN_BIN)))('PostgreSQL 15', { timeout: 180_000 }, () => {
  it('confirms a repeated claim only once the standby has it, and keeps it through a promotion', async () => {
    const { primary, standby, url, relay, server, send } = await cluster();
    await standby.stop();
    expect((await send(CLAIM)).status).toBe(503);
    await primary.stop();
    await primary.start();
    await soon(async () => expect((await get(server, '/claims/first')).id).toBe('first'));
    expect((await send(CLAIM)).status).toBe(503);

    await standby.start();
    const { body } = await vi.waitUntil(() => send(CLAIM).then((reply) => reply.status === 200 && reply), 40_000);
    await primary.stop();
    const promoted = atPort(url, standby.port);
    await query(promoted, 'alter system reset synchronous_standby_names');
    await query(promoted, 'select pg_reload_conf(), pg_promote()');
    relay.target = standby.port;

    await soon(async () => expect((await send('POST /claims/first/renew')).body.profileId).toBe(body.profileId));
    const second = await send(`PUT /claims/second?client=800x600@60&among=${body.profileId}`);
    expect(second.body.reason).toBe('no-free-host');
  });

  it('answers no write that changes nothing without the standby, even if its wait is cancelled', async () => {
    const { standby, url, send } = await cluster();
    await send(CLAIM);
    const calls = {
      [CLAIM]: 200,
      'DELETE /claims/released': 204,
      'POST /claims/released/renew': 404,
      'DELETE /profiles/deleted': 404,
    };
    for (const [line, status] of Object.entries(calls)) expect((await send(line)).status).toBe(status);
    await standby.stop();
    for (const line of Object.keys(calls)) {
      const reply = send(line);
      await soon(async () => expect(await query(url, `select pg_cancel_backend(pid) ${WAITING}`)).toHaveLength(1));
      expect([line, (await reply).body.reason]).toEqual([line, 'database-unavailable']);
    }
  });
});
