/** Claims and heartbeats: their rates, their memory, and how long they hold up a match. */

import { setTimeout as sleep } from 'node:timers/promises';
import { chunks } from '../src/storage/engines/engine.ts';
import { openStorage } from '../src/storage/open.ts';
import { hostId, randomClient } from './fleet.ts';
import { httpRequest, openLoad, steady, type Workload } from './load.ts';
import { type Server, startModematch } from './processes.ts';
import { figure, quantile, report } from './report.ts';
import { compareRates, FEW_ROUNDS, matches, type Subject, some } from './requests.ts';
import { searches } from './searches.ts';
import { seed } from './subjects.ts';
import { labelChanges } from './writes.ts';

const HOSTS = 100_000;
const MATCHES_PER_SECOND = 500;
const LOAD_MS = 10_000;

export function claims(server: Server, prefix: string, ttl: number, query = ''): Workload {
  let count = 0;
  const requests = some(HOSTS / 2, (random) => {
    // As long as a UUID.
    const id = `${prefix}-${count++}`.padEnd(36, '-');
    return httpRequest('PUT', `/claims/${id}?ttl=${ttl}${query}`, JSON.stringify(randomClient(random)));
  });
  return { server, requests };
}

export function heartbeats(server: Server): Workload {
  const beat = (_: unknown, host: number): Buffer => httpRequest('PUT', `/profiles/${hostId(host)}/heartbeat?ttl=3600`);
  return { server, requests: Array.from({ length: HOSTS }, beat) };
}

async function send(workload: Workload, isDone: (sent: number, ms: number) => boolean): Promise<void> {
  const [load, start] = [await openLoad(workload), performance.now()];
  while (!isDone(load.sent(), performance.now() - start)) await load.run(500);
  load.close();
}

export const sendAll = (workload: Workload): Promise<void> =>
  send(workload, (sent) => sent >= workload.requests.length);
export const sendAWhile = (workload: Workload): Promise<void> => send(workload, (_, ms) => ms > LOAD_MS);

export async function metric({ url }: Server, name: string, prefix = 'modematch'): Promise<number> {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split('\n');
  return Number(lines.find((line) => line.startsWith(`${prefix}_${name} `))?.split(' ')[1]);
}

/** Makes every claim and heartbeat run out at this time. */
async function endAllAt(database: string, time: number): Promise<void> {
  const storage = await openStorage(database);
  let { leases, position } = await storage.leasesAfter(undefined);
  for (const chunk of chunks([...leases.values()])) {
    const ending = chunk.map((lease) => ({ ...lease, claimedUntil: time, aliveUntil: time }));
    position = await storage.whileLocked(
      (locked) => locked.writeLeases(position, ending),
      AbortSignal.timeout(LOAD_MS),
    );
  }
  await storage.close();
}

export async function measureClaimsOn(engine: string, database: string): Promise<void> {
  await seed(HOSTS, undefined, database);
  const start = async (): Promise<Subject> => ({ ...(await startModematch(database)), hosts: HOSTS });
  const server = await start();
  const freeSearches = {
    ...searches(server, (random) => `limit=1&state=free&spread=${random.below(1e9)}`),
    connections: 32,
  };
  // These claims last a second, so the share of claimed hosts stays as it is.
  const compareClaims = (share: string): Promise<void> =>
    compareRates(
      `claims, beside searches, with ${share} claimed, on ${engine}`,
      [[claims(server, share, 1), freeSearches]],
      FEW_ROUNDS,
    );
  const matching = matches(server);
  async function longestWait(during: string, work: () => Promise<unknown>): Promise<void> {
    const startedAt = performance.now();
    const times = (await steady(matching, MATCHES_PER_SECOND, work)).map(({ ms }) => ms);
    const detail = `p99 ${figure(quantile(times, 0.99))} ms, over ${figure((performance.now() - startedAt) / 1000)} s`;
    report(`longest wait of a match while ${during}, on ${engine}`, `${figure(quantile(times, 1))} ms`, detail);
  }

  for (const workload of [matching, freeSearches]) await sendAWhile(workload);
  await longestWait('labels change', () => sendAWhile(labelChanges(server)));
  const withNone = server.residentMiB();
  await compareClaims('none');
  await longestWait('half the hosts are claimed', () => sendAll(claims(server, 'first', 3600)));
  await compareClaims('half');
  await compareRates(
    `heartbeats, beside label changes, on ${engine}`,
    [[heartbeats(server), labelChanges(server)]],
    FEW_ROUNDS,
  );

  const replica = await start();
  await longestWait('the rest are claimed', () => sendAll(claims(server, 'second', 3600)));
  await longestWait('every host sends a heartbeat', () => sendAll(heartbeats(server)));
  const withAll = server.residentMiB();
  const claimed = await metric(replica, 'hosts{state="claimed"}');
  const detail = `${figure(withAll)} and ${figure(withNone)} MiB; the other replica shows ${figure(claimed)} claimed`;
  report(
    `resident memory with every host claimed and beating, beside none, on ${engine}`,
    figure(withAll / withNone),
    detail,
  );

  const expired = async (): Promise<number> => {
    const [here, there] = await Promise.all(
      [server, replica].map((each) => metric(each, 'claims_total{outcome="expired"}')),
    );
    return (here as number) + (there as number);
  };
  const [before, time] = [await expired(), Date.now() + 2 * LOAD_MS];
  await endAllAt(database, time);
  // The servers first read that rewrite, which is no part of the measure.
  await sleep(time - 2000 - Date.now());
  await longestWait('all run out at once and are cleared away', async () => {
    for (const limit = time + 6 * LOAD_MS; (await expired()) < before + HOSTS; await sleep(1000)) {
      if (Date.now() > limit) throw new Error('The claims were not cleared away.');
    }
  });
  report(`fresh loads by either replica, on ${engine}`, String(server.freshLoads() + replica.freshLoads()));
  await Promise.all([server.stop(), replica.stop()]);
}
