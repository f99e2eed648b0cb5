/** How long a match on another output waits while a burst of other reads is answered. */
import { once } from 'node:events';
import { connect } from 'node:net';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { DISTINCT_LISTS, hostId } from './fleet.ts';
import { steady } from './load.ts';
import { type Server, startModematch } from './processes.ts';
import { figure, quantile, report } from './report.ts';
import { matches } from './requests.ts';
import { seed } from './subjects.ts';

const HOSTS = 100_000;
const MATCHES_PER_SECOND = 500;
const RUNS = 3;
const DXGI_SEARCH = '/closest-matches?client=iphone-15-pro&policy=dxgi&device=11_0';
/** Every host meets all but the last. */
const LONG_SELECTOR = [...Array.from({ length: 63 }, (_, n) => `region!=r${n}`), 'region=none'].join();

type Bursts = Record<string, readonly [count: number, path: string]>;

const readBuffer = Buffer.allocUnsafe(1 << 20);

/** One GET on a connection of its own. Its reply is dropped as it comes, and must be a whole 200. */
async function get({ port }: Server, path: string): Promise<void> {
  let [head, tail] = ['', ''];
  function callback(length: number): boolean {
    head ||= readBuffer.toString('latin1', 0, Math.min(length, 400));
    tail = (tail + readBuffer.toString('latin1', Math.max(0, length - 5), length)).slice(-5);
    return true;
  }
  const socket = connect({ host: '127.0.0.1', port, onread: { buffer: readBuffer, callback } });
  socket.write(`GET ${path} HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\n\r\n`);
  await once(socket, 'close');
  const isWhole = !head.includes('chunked') || tail === '0\r\n\r\n';
  if (!head.startsWith('HTTP/1.1 200') || !isWhole) throw new Error(`${path} got ${head}`);
}

async function burst(server: Server, count: number, path: string): Promise<void> {
  const replies: Promise<void>[] = [];
  // Between connections this process sends the matches that are due.
  for (; replies.length < count; await nextTurn()) replies.push(get(server, path));
  await Promise.all(replies);
}

async function measure(distinct: number, nodeFlags: string[], bursts: Bursts): Promise<void> {
  const server = { ...(await startModematch(await seed(HOSTS, distinct), nodeFlags)), hosts: HOSTS };
  const workload = matches(server);
  async function longestWait(work: () => Promise<unknown>): Promise<number> {
    const times = (await steady(workload, MATCHES_PER_SECOND, work)).map(({ ms }) => ms);
    return quantile(times, 1);
  }
  await longestWait(() => sleep(5000));
  for (const [name, [count, path]] of Object.entries(bursts)) {
    const [waits, controls, times]: [number[], number[], number[]] = [[], [], []];
    while (waits.length < RUNS) {
      const start = performance.now();
      waits.push(await longestWait(() => burst(server, count, path)));
      const ms = performance.now() - start;
      controls.push(await longestWait(() => sleep(ms)));
      times.push(ms / 1000);
    }
    const told = (values: number[]): string => `${figure(quantile(values, 0.5))} ms (${figure(quantile(values, 1))})`;
    const detail = `${told(controls)} with no burst; answered in ${figure(quantile(times, 0.5))} s`;
    report(`longest wait of a match beside ${count} of ${name}, median (worst)`, told(waits), detail);
  }
  await server.stop();
}

export async function measureBursts(): Promise<void> {
  await measure(DISTINCT_LISTS, ['--max-old-space-size=512'], {
    'a search with `limit=1000`': [500, '/closest-matches?client=iphone-15-pro&limit=1000'],
    '`/docs/yaml`': [40, '/docs/yaml'],
    advice: [256, `/outputs/${hostId(0)}.0/advice`],
    '`/outputs` with 64 selector terms': [4, `/outputs?selector=${LONG_SELECTOR}`],
    '`/profiles?selector=stream`': [16, '/profiles?selector=stream'],
    'a `dxgi` search': [128, DXGI_SEARCH],
  });
  await measure(HOSTS, [], {
    'a `dxgi` search of 100,000 distinct lists': [1, DXGI_SEARCH],
    'the same for a format that no host has': [1, DXGI_SEARCH.replace('device=11_0', 'format=R8_UNORM')],
  });
}
