/** A server whose database stops, falls silent or stays locked. */
import { DatabaseSync } from '@photostructure/sqlite';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { newSqliteFile } from '../support/engines.ts';
import { call, get } from '../support/http.ts';
import { hostJson } from '../support/modes.ts';
import { FULL } from '../support/needs.ts';
import { startPostgres } from '../support/postgres.ts';
import { serverForTest } from '../support/process.ts';
import { atPort, relayTo } from '../support/relay.ts';

let postgres;
beforeAll(async () => {
  if (FULL) postgres = await startPostgres();
});
afterAll(() => postgres?.stop());

const soon = (check) => vi.waitFor(check, { timeout: 30_000, interval: 100 });
const write = (server, id) => call(server, 'PUT', `/profiles/${id}`, hostJson());
const read = (server) =>
  call(server, 'POST', '/outputs/gtx-1070.0/closest-match?device=11_0', { width: 800, height: 600 });

/** Reads in a loop while `work` runs, and resolves to the statuses that the reads got. */
async function readStatusesDuring(server, work) {
  const statuses = new Set();
  const deadline = Date.now() + 60_000;
  let done = false;
  const reading = (async () => {
    while (!done && Date.now() < deadline) statuses.add((await read(server)).status);
  })();
  await work().finally(() => {
    done = true;
  });
  await reading;
  return [...statuses];
}

async function expectRefusedWrite(server) {
  const replies = await Promise.all([write(server, 'refused'), call(server, 'PUT', '/claims/refused?client=1080p-tv')]);
  for (const { status, headers, body } of replies) {
    expect([status, headers.get('retry-after'), body.reason, body.code]).toEqual([
      503,
      '2',
      'database-unavailable',
      undefined,
    ]);
  }
  expect((await get(server, '/claims')).items).toEqual([]);
}

async function expectReadyButStale(server) {
  await soon(async () => {
    const { status, body } = await call(server, 'GET', '/readyz');
    expect([status, body.database, body.snapshotAgeSeconds > 1]).toEqual([200, 'down', true]);
  });
}

async function expectRecovery(server) {
  await soon(async () => expect((await write(server, 'after')).status).toBeLessThan(300));
  await soon(async () => expect((await get(server, '/readyz')).database).toBe('up'));
  expect((await get(server, '/profiles/refused')).status).toBe(404);
}

it.skipIf(!FULL)('fails no read while PostgreSQL stops and starts', async () => {
  const server = await serverForTest({ args: ['--examples', '--database', await postgres.createDatabase()] });
  const statuses = await readStatusesDuring(server, async () => {
    await postgres.stop();
    await expectRefusedWrite(server);
    await expectReadyButStale(server);
    await postgres.start();
    await expectRecovery(server);
  });
  expect(statuses).toEqual([200]);
});

it.skipIf(!FULL)(
  "fails no read while its connections are silent, and then has the other replica's writes",
  async () => {
    const [url, relay] = [await postgres.createDatabase(), await relayTo(postgres.port)];
    const other = await serverForTest({ args: ['--examples', '--database', url] });
    const server = await serverForTest({ args: ['--database', atPort(url, relay.port)] });
    const statuses = await readStatusesDuring(server, async () => {
      relay.silent = true;
      await write(other, 'meanwhile');
      await call(other, 'DELETE', '/profiles/parsec-vdd');
      await expectRefusedWrite(server);
      await expectReadyButStale(server);
      relay.silent = false;
      await expectRecovery(server);
    });
    expect(statuses).toEqual([200]);
    expect(await get(server, '/profiles')).toEqual(
      await vi.waitUntil(
        async () => {
          const page = await get(other, '/profiles');
          return page.items.some(({ id }) => id === 'after') && page;
        },
        { timeout: 20_000 },
      ),
    );
  },
);

it.skipIf(!FULL)("fails no read while another process holds SQLite's write lock", async () => {
  const path = newSqliteFile();
  const server = await serverForTest({ args: ['--examples', '--database', path] });
  const holder = new DatabaseSync(path, { timeout: 5000 });
  const statuses = await readStatusesDuring(server, async () => {
    holder.exec('begin immediate');
    await expectRefusedWrite(server);
    holder.exec('rollback');
    await expectRecovery(server);
  });
  holder.close();
  expect(statuses).toEqual([200]);
});
