/** How long one host's writes take while another host sends all that it can. */
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { hostToken } from '../src/profile/host-token.ts';
import { LIMITS } from '../src/schema/limits.ts';
import { startModematch } from './processes.ts';
import { compare, report } from './report.ts';
import { seed } from './subjects.ts';

const SECRET = 'a-secret-for-this-benchmark-alone';
const OPTIONS = '1\n1920, 1080, 60\n';
const [ROUNDS, CALLS, FLOOD_CONNECTIONS, FLOOD_LIMIT_MS] = [5, 40, 8, 60_000];

const filledWith = (line: string): string => OPTIONS + line.repeat((LIMITS.profileBytes - 100) / line.length);
const FLOODS: Record<string, () => [path: string, body?: string]> = {
  '8 MiB of junk': () => ['import', filledWith('x\n')],
  '8 MiB of one mode': () => ['import', filledWith('1,1,1\n')],
  heartbeats: () => ['heartbeat'],
};

/** On a thread of its own, so that sending does not delay the calls that are timed. */
const FLOODER = `const { url, headers, body } = require('node:worker_threads').workerData;
  const [bytes, end] = [Buffer.from(body ?? ''), Date.now() + ${FLOOD_LIMIT_MS}];
  const send = () => Date.now() < end && require('node:http')
    .request(url, { method: 'PUT', headers }, (reply) => reply.resume().on('end', send)).on('error', send).end(bytes);
  for (let n = 0; n < ${FLOOD_CONNECTIONS}; n++) send();`;

export async function measureFloods(): Promise<void> {
  const server = await startModematch(await seed(1000), [], '.', { MODEMATCH_HOST_SECRETS: SECRET });
  const callOf = (host: string, path: string): { url: string; headers: Record<string, string> } => ({
    url: `${server.url}/profiles/${host}/${path}`,
    headers: { authorization: `Bearer ${hostToken(SECRET, host)}` },
  });
  async function msOf(host: string, path: string): Promise<number> {
    const [{ url, headers }, start] = [callOf(host, path), performance.now()];
    const reply = await fetch(url, { method: 'PUT', headers, body: path === 'import' ? OPTIONS : undefined });
    const text = await reply.text();
    if (!reply.ok) throw new Error(`The server refused: ${text}`);
    return performance.now() - start;
  }
  async function longestMs(path: string): Promise<number> {
    const times: number[] = [];
    for (; times.length < CALLS; await sleep(20)) times.push(await msOf('quiet', path));
    return Math.max(...times);
  }

  for (const host of ['quiet', 'loud']) await msOf(host, 'import');
  for (const [name, flood] of Object.entries(FLOODS)) {
    const [floodPath, body] = flood();
    async function duringFlood(path: string): Promise<number> {
      const flooder = new Worker(FLOODER, { eval: true, workerData: { ...callOf('loud', floodPath), body } });
      await sleep(1000);
      const ms = await longestMs(path).finally(() => flooder.terminate());
      // This waits behind what is left of the flood.
      await msOf('loud', 'import');
      return ms;
    }
    for (const path of ['import', 'heartbeat']) {
      const { ratio, medians } = await compare(
        ROUNDS,
        () => duringFlood(path),
        () => longestMs(path),
      );
      report(
        `longest time of a host's ${path} while another floods with ${name}, beside no flood`,
        ratio,
        `${medians} ms`,
      );
    }
  }
  await server.stop();
}
