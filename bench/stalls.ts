/** How long a match on another output waits while a server with a 512 MiB heap meets the largest legal input. */
import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '../src/schema/limits.ts';
import { POLICIES } from '../src/streaming/closest-match.ts';
import { steady } from './load.ts';
import { type Server, startModematch } from './processes.ts';
import { figure, quantile, report } from './report.ts';
import { matches } from './requests.ts';
import { seed } from './subjects.ts';

const HOSTS = 100;
const MATCHES_PER_SECOND = 500;
const ONE_FORMAT = '"formats":[28],"desktopMode":{"width":8,"height":8,"refreshRate":60}';

/** Each mode has a size of its own, and each `variant` gives another list. */
function modesJson(count: number, variant: number): string {
  const mode = (_: unknown, n: number): string =>
    `{"width":${1 + (n % 256)},"height":${1 + (n >> 8)},"refreshRate":${10 + variant}}`;
  return `"modes":[${Array.from({ length: count }, mode).join()}]`;
}

function profileJson(outputs: readonly string[]): Buffer {
  return Buffer.from(`{"adapters":[{"outputs":[${outputs.map((modes) => `{${ONE_FORMAT},${modes}}`).join()}]}]}`);
}

/** Just under 8 MiB, with 182,400 distinct sizes. */
function heavyProfile(variant: number): Buffer {
  const mode = (n: number): string =>
    `{"width":${1 + (n % 480)},"height":${1 + Math.floor(n / 480)},"refreshRate":${10 + variant}}`;
  const output = (first: number): string =>
    `"modes":[${Array.from({ length: 60_800 }, (_, n) => mode(first + n)).join()}]`;
  return profileJson([0, 60_800, 121_600].map(output));
}

/** Two lists, each with 65,536 rates at one size. */
function manyRatesProfile(): Buffer {
  const output = (first: number): string => {
    const mode = (_: unknown, n: number): string => `{"width":2560,"height":1440,"refreshRate":${(first + n) / 250}}`;
    return `"modes":[${Array.from({ length: LIMITS.modes }, mode).join()}]`;
  };
  return profileJson([1, 2].map(output));
}

/** 7 KB in which 64 sizes meet 128 rates. */
function expandingXml(): Buffer {
  const some = (length: number, make: (n: number) => string): string =>
    Array.from({ length }, (_, n) => make(n + 1)).join('');
  const rates = some(128, (n) => `<g_refresh_rate>${n}</g_refresh_rate>`);
  const sizes = some(64, (n) => `<width>${n}</width><height>8</height><refresh_rate>1</refresh_rate>`);
  return Buffer.from(
    `<vdd_settings><count>4</count><global>${rates}</global><resolutions>${sizes}</resolutions></vdd_settings>`,
  );
}

/** Reads the reply to its end and drops it. Resolves to the status, which must be a success or one of `allowed`. */
async function call(server: Server, line: string, body?: Buffer, allowed: number[] = []): Promise<number> {
  const [method, path] = line.split(' ');
  const [reply] = (await once(request(server.url + path, { method }).end(body), 'response')) as [IncomingMessage];
  await once(reply.resume(), 'end');
  const { statusCode: status = 0 } = reply;
  if (status >= 300 && !allowed.includes(status)) throw new Error(`${line} got ${status}.`);
  return status;
}

/** Resolves to what it has to add to the report. */
type Trial = (server: Server) => Promise<string>;

async function measure(trials: Record<string, Trial>): Promise<void> {
  const server = { ...(await startModematch(await seed(HOSTS), ['--max-old-space-size=512'])), hosts: HOSTS };
  const workload = matches(server);
  await steady(workload, MATCHES_PER_SECOND, () => sleep(1000));
  for (const [name, trial] of Object.entries(trials)) {
    let outcome = '';
    const latencies = await steady(workload, MATCHES_PER_SECOND, async () => {
      outcome = await trial(server);
    });
    const times = latencies.map(({ ms }) => ms);
    const detail = `p99 ${figure(quantile(times, 0.99))} ms; ${outcome}; ${figure(server.residentMiB())} MiB resident`;
    report(`longest wait of a match while ${name}`, `${figure(quantile(times, 1))} ms`, detail);
  }
  await server.stop();
}

function oneByOne(calls: readonly (readonly [line: string, body?: Buffer])[]): Trial {
  return async (server) => {
    const start = performance.now();
    for (const [line, body] of calls) await call(server, line, body);
    return `${calls.length} calls in ${figure((performance.now() - start) / 1000)} s`;
  };
}

export async function measureStalls(): Promise<void> {
  // Every body is made beforehand, or this process would stall the matches that it sends.
  const fills = Array.from({ length: LIMITS.outputs }, (_, n) => {
    return [`PUT /outputs/full.${n}/modes`, Buffer.from(`{${modesJson(LIMITS.modes, n)}}`)] as const;
  });
  const lists = ['/outputs/full.0/modes', '/outputs/full.0', '/profiles/full/d3d9/adapters/0/modes?format=22'];
  await measure({
    '64 outputs are filled with 65,536 modes each': oneByOne([
      ['PUT /profiles/full', profileJson(fills.map(() => '"modes":[]'))],
      ...fills,
    ]),
    'that profile is read, and its lists': oneByOne(['/profiles/full', ...lists].map((path) => [`GET ${path}`])),
    'it is patched': oneByOne([
      ['PATCH /profiles/full', Buffer.from('{"labels":{"state":"busy"}}')],
      ...fills.slice(0, 8).map((_, n) => [`PATCH /outputs/full.${n}`, Buffer.from('{"hdr":true}')] as const),
    ]),
  });

  const heavy = Array.from({ length: 10 }, (_, n) => [`PUT /profiles/heavy-${n}`, heavyProfile(n)] as const);
  const search = ['POST /closest-matches', Buffer.from('{"width":2556,"height":1179,"refreshRate":120}')] as const;
  await measure({
    async 'ten 8 MiB profiles arrive at once'(server) {
      const statuses = await Promise.all(heavy.map(([line, body]) => call(server, line, body, [503])));
      return `${statuses.filter((status) => status === 503).length} told to retry`;
    },
    'they arrive one by one': oneByOne(heavy),
    'the fleet is searched beside their 182,400 sizes': oneByOne(Array(200).fill(search)),
    'a 7 KB file expands to 32,768 modes': oneByOne([['PUT /profiles/xml/import', expandingXml()]]),
  });

  const searches = Object.keys(POLICIES).map((policy) => [
    `the fleet is searched beside them under ${policy}`,
    oneByOne(Array(200).fill([`${search[0]}?policy=${policy}&device=11_0`, search[1]])),
  ]);
  await measure({
    'lists with 65,536 rates at one size arrive': oneByOne([['PUT /profiles/rates', manyRatesProfile()]]),
    ...Object.fromEntries(searches),
  });
}
