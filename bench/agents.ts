/** What agents that wait for their claims cost a replica. It takes a limit of over 10,000 open files. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { claims, metric, sendAWhile } from './claims.ts';
import { hostProfile } from './fleet.ts';
import { openLoad, steady, type Workload } from './load.ts';
import { startModematch } from './processes.ts';
import { compare, figure, quantile, report } from './report.ts';
import { matches } from './requests.ts';
import { seed } from './subjects.ts';
import type { Order } from './waiting-hosts.ts';

const AGENTS = 10_000;
const HOSTS = 2 * AGENTS;
const MATCHES_PER_SECOND = 500;
const RECONNECTIONS = 5;
const ROUNDS = 9;
const ROUND_MS = 1000;
const AFTERMATH_MS = 3000;
const LIMIT_MS = 60_000;
const [TOKEN, SECRET] = ['bench-token', 'bench-secret'];

function withToken(workload: Workload): Workload {
  const header = `\r\nauthorization: Bearer ${TOKEN}\r\n`;
  return { ...workload, requests: workload.requests.map((each) => Buffer.from(String(each).replace('\r\n', header))) };
}

export async function measureAgentsOn(engine: string, database: string): Promise<void> {
  await seed(HOSTS, undefined, database, (host, list) => ({
    ...hostProfile(host, list),
    labels: { agent: String(host < AGENTS) },
  }));
  const env = { MODEMATCH_WRITE_TOKENS: TOKEN, MODEMATCH_HOST_SECRETS: SECRET };
  const server = { ...(await startModematch(database, [], '.', env)), hosts: HOSTS };
  const hosts = fork(new URL('waiting-hosts.js', import.meta.url));
  let connected = 0;

  /** A few agents are always between two waits, and the load has connections too. */
  async function hasSettledAt(count: number): Promise<boolean> {
    const [waiting, files] = [await metric(server, 'waiting_requests'), await metric(server, 'open_fds', 'process')];
    return waiting >= 0.999 * count && files < count + 500;
  }

  async function order(count: number): Promise<void> {
    connected = count;
    hosts.send({ port: server.port, secret: SECRET, count } satisfies Order);
    await once(hosts, 'message');
  }

  async function connect(count: number): Promise<void> {
    if (count !== connected) await order(count);
    const limit = Date.now() + LIMIT_MS;
    while (!(await hasSettledAt(count))) {
      if (Date.now() > limit) throw new Error(`The replica did not come to ${count} waiting agents.`);
      await sleep(250);
    }
  }

  async function compareBeside(measure: string, workload: Workload): Promise<void> {
    const load = await openLoad(workload);
    await load.run(2 * ROUND_MS);
    const rateWith = (count: number) => async () => {
      await connect(count);
      // The garbage of the change is no part of the measure.
      await load.run(ROUND_MS / 2);
      return load.run(ROUND_MS);
    };
    const { ratio, medians } = await compare(ROUNDS, rateWith(AGENTS), rateWith(0));
    const detail = `${medians} a second; ${Math.round(100 * load.serverBusy())}% busy`;
    report(`${measure}, with ${figure(AGENTS)} agents waiting, beside none, on ${engine}`, ratio, detail);
    load.close();
  }

  const matching = matches(server);
  await sendAWhile(matching);
  const withNone = server.residentMiB();
  await connect(AGENTS);
  const withAll = server.residentMiB();
  const perAgent = `${figure((1024 * (withAll - withNone)) / AGENTS)} KB`;
  report(`memory for each waiting agent, on ${engine}`, perAgent, `${figure(withAll)} and ${figure(withNone)} MiB`);

  const waits = { 'hang up at once': [] as number[], 'connect again': [] as number[], 'only wait': [] as number[] };
  async function longestWait(work: () => Promise<unknown>): Promise<number> {
    return Math.max(...(await steady(matching, MATCHES_PER_SECOND, work)).map(({ ms }) => ms));
  }
  /** A scrape walks every connection, so none is made while waits are measured. */
  async function longestWaitAt(count: number): Promise<number> {
    const longest = await longestWait(() => order(count).then(() => sleep(AFTERMATH_MS)));
    if (!(await hasSettledAt(count))) throw new Error(`The replica took too long to come to ${count} waiting agents.`);
    return longest;
  }
  for (let run = 0; run < RECONNECTIONS; run++) {
    waits['hang up at once'].push(await longestWaitAt(0));
    waits['connect again'].push(await longestWaitAt(AGENTS));
    waits['only wait'].push(await longestWait(() => sleep(2 * AFTERMATH_MS)));
  }
  for (const [during, times] of Object.entries(waits)) {
    const measure = `longest wait of a match while all ${figure(AGENTS)} ${during}, on ${engine}, median (worst)`;
    report(measure, `${figure(quantile(times, 0.5))} ms (${figure(quantile(times, 1))})`);
  }

  await compareBeside('matches', matching);
  await compareBeside('claims of other hosts', withToken(claims(server, 'other', 1, '&label=agent=false')));
  await compareBeside("claims of the agents' hosts", withToken(claims(server, 'own', 1, '&label=agent=true')));
  hosts.disconnect();
  await server.stop();
}
