/** The measures that go over HTTP. */
import { setTimeout as sleep } from 'node:timers/promises';
import { SDR_FORMATS } from '../src/modes/formats.ts';
import { DISTINCT_LISTS, hostId, hostJson, randomRequest } from './fleet.ts';
import { httpRequest, type Latency, type Load, openLoad, steady, type Workload } from './load.ts';
import type { Server } from './processes.ts';
import { type Random, seeded } from './random.ts';
import { compare, figure, quantile, report } from './report.ts';

const ROUNDS = 100;
export const FEW_ROUNDS = 21;
const ROUND_MS = 100;
const WARM_UP_MS = 2000;
const STEADY_RATE = 2000;

/** A server, and how many hosts it has. */
export interface Subject extends Server {
  readonly hosts: number;
}

export function some<T>(count: number, make: (random: Random) => T): T[] {
  const random = seeded(count);
  return Array.from({ length: count }, () => make(random));
}

export function matches(server: Subject, query = ''): Workload {
  const requests = some(100_000, (random) =>
    httpRequest(
      'POST',
      `/outputs/${hostId(random.below(server.hosts))}.0/closest-match${query}`,
      JSON.stringify(randomRequest(random)),
    ),
  );
  return { server, requests };
}

type Pair = readonly [a: Workload, b: Workload];

/** Compares the rates at which two workloads are answered. Several pairs, on processes of their own, take turns. */
export async function compareRates(measure: string, pairs: readonly Pair[], rounds = ROUNDS): Promise<void> {
  const sides: [Load[], Load[]] = [[], []];
  for (const pair of pairs) {
    for (const side of [0, 1] as const) {
      const load = await openLoad(pair[side]);
      await load.run(WARM_UP_MS);
      sides[side].push(load);
    }
  }
  const rateOf = (loads: Load[]) => (round: number) => (loads[round % loads.length] as Load).run(ROUND_MS);
  const result = await compare(rounds, rateOf(sides[0]), rateOf(sides[1]));
  const busy = Math.min(...sides.flat().map((load) => load.serverBusy()));
  report(measure, result.ratio, `${result.medians} a second; at least ${Math.round(100 * busy)}% busy`);
  for (const load of sides.flat()) load.close();
}

export interface Servers {
  readonly large: Subject;
  readonly small: Subject;
  readonly bare: Server;
}

export async function measureMatches(sets: readonly Servers[]): Promise<void> {
  for (const query of ['', '?policy=streaming']) {
    const pairs = sets.map(({ large, bare }): Pair => {
      const workload = matches(large, query);
      return [workload, { ...workload, server: bare }];
    });
    await compareRates(`\`POST closest-match${query}\`, beside a bare echo`, pairs);
  }
}

export function measureGrowth(sets: readonly Omit<Servers, 'bare'>[]): Promise<void> {
  const pairs = sets.map(({ large, small }): Pair => [matches(large), matches(small)]);
  return compareRates('`POST closest-match` on this fleet, beside 100 outputs', pairs);
}

export async function measureLists(sets: readonly Servers[]): Promise<void> {
  const pairs: Pair[] = [];
  for (const { large, bare } of sets) {
    const paths = some(
      4000,
      (random) =>
        `/outputs/${hostId(random.below(large.hosts))}.0/modes?format=${random.pick(SDR_FORMATS)}&flags=${random.below(4)}`,
    );
    const body = JSON.stringify({ from: large.url, paths });
    await fetch(`${bare.url}/replay`, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    const requests = paths.map((path) => httpRequest('GET', path));
    pairs.push([
      { server: large, requests },
      { server: bare, requests },
    ]);
  }
  await compareRates('`GET modes`, beside bare Fastify with the same bytes', pairs);
}

function writes(server: Subject): Workload {
  const requests = some(2000, (random) => {
    const host = random.below(server.hosts);
    return httpRequest('PUT', `/profiles/${hostId(host)}`, hostJson(host, random.below(DISTINCT_LISTS)));
  });
  return { server, requests, connections: 1 };
}

export function measureWrites(large: Subject, small: Subject): Promise<void> {
  const measure = `writes at ${small.hosts} outputs per write at ${figure(large.hosts)}`;
  return compareRates(measure, [[writes(small), writes(large)]], FEW_ROUNDS);
}

function reportLatency(when: string, latencies: readonly Latency[]): void {
  const times = latencies.map(({ ms }) => ms);
  const detail = `median ${figure(quantile(times, 0.5))} ms, worst ${figure(quantile(times, 1))} ms, ${figure(times.length)} requests`;
  report(`p99 of a match at ${figure(STEADY_RATE)} a second, ${when}`, `${figure(quantile(times, 0.99))} ms`, detail);
}

/** `importMore` stores the hosts up to `lastHost` from another process. */
export async function measureLatency(
  large: Subject,
  bare: Server,
  importMore: () => Promise<unknown>,
  lastHost: number,
): Promise<void> {
  const workload = matches(large);
  reportLatency('on the bare echo', await steady({ ...workload, server: bare }, STEADY_RATE, () => sleep(10_000)));
  reportLatency('at rest', await steady(workload, STEADY_RATE, () => sleep(10_000)));

  let importedAt = 0;
  const latencies = await steady(workload, STEADY_RATE, async () => {
    await importMore();
    importedAt = performance.now();
    for (let tries = 0; !(await fetch(`${large.url}/outputs/${hostId(lastHost)}.0/formats`)).ok; tries++) {
      if (tries === 1000) throw new Error('The server did not load the import.');
      await sleep(20);
    }
  });
  reportLatency('while another process imports 10,000 profiles', latencies);
  reportLatency(
    'from the end of that import until all is loaded',
    latencies.filter(({ sentAt }) => sentAt >= importedAt),
  );
}
