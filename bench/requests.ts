/** The measures that go over HTTP. */
import { setTimeout as sleep } from 'node:timers/promises';
import { SDR_FORMATS } from '../src/display/formats.ts';
import { DISTINCT_LISTS, hostId, hostJson, LABEL_QUERIES, randomClient, randomRequest } from './fleet.ts';
import { httpRequest, type Latency, saturate, steady, type Workload } from './load.ts';
import type { Server } from './processes.ts';
import { type Random, seeded } from './random.ts';
import { compare, figure, quantile, report, type Trial } from './report.ts';

const ROUNDS = 21;
const ROUND_MS = 300;
const WARM_UP_MS = 1500;
const STEADY_RATE = 2000;

/** A server, and how many hosts it has. */
export interface Subject extends Server {
  readonly hosts: number;
}

function some<T>(count: number, make: (random: Random) => T): T[] {
  const random = seeded(count);
  return Array.from({ length: count }, () => make(random));
}

function matches({ port, hosts }: Subject, query = ''): Workload {
  const requests = some(100_000, (random) =>
    httpRequest(
      'POST',
      `/outputs/${hostId(random.below(hosts))}.0/closest-match${query}`,
      JSON.stringify(randomRequest(random)),
    ),
  );
  return { port, requests };
}

export const generator = { busiest: 0 };

async function warmTrial(workload: Workload): Promise<Trial> {
  await saturate(workload, WARM_UP_MS);
  return async () => {
    const { perSecond, generatorBusy } = await saturate(workload, ROUND_MS);
    generator.busiest = Math.max(generator.busiest, generatorBusy);
    return perSecond;
  };
}

async function compareRates(measure: string, a: Workload, b: Workload, rounds = ROUNDS): Promise<void> {
  await compare(measure, rounds, 'a second', await warmTrial(a), await warmTrial(b));
}

export async function measureMatches(large: Subject, bare: Server): Promise<void> {
  for (const query of ['', '?policy=streaming']) {
    const workload = matches(large, query);
    await compareRates(`\`POST closest-match${query}\`, beside a bare echo`, workload, {
      ...workload,
      port: bare.port,
    });
  }
}

export function measureGrowth(large: Subject, small: Subject): Promise<void> {
  return compareRates(
    `\`POST closest-match\` at ${figure(large.hosts)} outputs, beside ${small.hosts}`,
    matches(large),
    matches(small),
  );
}

export async function measureLists(large: Subject, bare: Server): Promise<void> {
  const paths = some(
    4000,
    (random) =>
      `/outputs/${hostId(random.below(large.hosts))}.0/modes?format=${random.pick(SDR_FORMATS)}&flags=${random.below(4)}`,
  );
  const body = JSON.stringify({ from: large.url, paths });
  await fetch(`${bare.url}/replay`, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  const requests = paths.map((path) => httpRequest('GET', path));
  await compareRates(
    '`GET modes`, beside bare Fastify with the same bytes',
    { port: large.port, requests },
    { port: bare.port, requests },
  );
}

export async function measureSearches(large: Subject): Promise<void> {
  const queries: typeof LABEL_QUERIES = {
    ...LABEL_QUERIES,
    '`at-least`': () => 'policy=at-least',
    '`dxgi`': () => 'policy=dxgi&device=11_0',
  };
  const single = matches(large);
  for (const [name, query] of Object.entries(queries)) {
    const requests = some(5000, (random) =>
      httpRequest('POST', `/closest-matches?${query(random)}`, JSON.stringify(randomClient(random))),
    );
    await compareRates(
      `single matches per fleet search, ${name}`,
      single,
      { port: large.port, requests, connections: 8 },
      7,
    );
  }
}

export async function measureWrites(large: Subject, small: Subject): Promise<void> {
  async function millisecondsPerWrite({ port, hosts }: Subject): Promise<Trial> {
    const requests = some(2000, (random) => {
      const host = random.below(hosts);
      return httpRequest('PUT', `/profiles/${hostId(host)}`, hostJson(host, random.below(DISTINCT_LISTS)));
    });
    const perSecond = await warmTrial({ port, requests, connections: 1 });
    return async () => 1000 / (await perSecond());
  }
  const measure = `one write at ${figure(large.hosts)} outputs, beside ${small.hosts}`;
  await compare(measure, 11, 'ms', await millisecondsPerWrite(large), await millisecondsPerWrite(small));
}

function reportLatency(when: string, latencies: readonly Latency[]): void {
  const times = latencies.map(({ ms }) => ms);
  const detail = `median ${figure(quantile(times, 0.5))} ms, worst ${figure(quantile(times, 1))} ms, ${figure(times.length)} requests`;
  report(`p99 of a match at ${figure(STEADY_RATE)} a second, ${when}`, `${figure(quantile(times, 0.99))} ms`, detail);
}

/** `importMore` stores the hosts up to `lastHost` from another process. */
export async function measureLatency(
  large: Subject,
  importMore: () => Promise<unknown>,
  lastHost: number,
): Promise<void> {
  const workload = matches(large);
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
