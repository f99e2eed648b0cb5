/** What a caller waits for a display, with the claim on one replica and a real agent on the other. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { onXorg, secondsOf } from './apply.ts';
import { CLI, startModematch } from './processes.ts';
import { compare } from './report.ts';

const CLIENT = '1280x800@60';
/** For the agent's restore. It grows a little each round, so that claims meet the replicas' polls at every phase. */
const REST_MS = 400;

export async function measureRoundTripOn(engine: string, database: string): Promise<void> {
  const measure = `a claim's wait for its display across replicas on ${engine}, beside one \`apply\``;
  await onXorg(measure, async (env) => {
    const [callers, hosts] = [await startModematch(database), await startModematch(database)];
    const agent = spawn(process.execPath, [CLI, 'agent', '--id', 'rig', '--url', hosts.url], { env });
    await once(agent.stdout, 'data');

    async function claimSeconds(round: number): Promise<number> {
      await sleep(REST_MS + 7 * round);
      const [url, startedAt] = [`${callers.url}/claims/round-${round}`, performance.now()];
      const reply = await (await fetch(`${url}?client=${CLIENT}&wait=10`, { method: 'PUT' })).text();
      const seconds = (performance.now() - startedAt) / 1000;
      if (JSON.parse(reply).display?.mode?.width !== 1280) throw new Error(`The display was not set: ${reply}`);
      await fetch(url, { method: 'DELETE' });
      await sleep(REST_MS);
      return seconds;
    }
    function applySeconds(): number {
      const seconds = secondsOf(env, CLI, 'apply', '--client', CLIENT);
      secondsOf(env, CLI, 'restore');
      return seconds;
    }
    try {
      return await compare(21, claimSeconds, applySeconds);
    } finally {
      await Promise.all([once(agent, 'exit'), agent.kill()]);
      await Promise.all([callers.stop(), hosts.stop()]);
    }
  });
}
