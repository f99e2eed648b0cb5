/** What a fleet search costs, in single matches. */
import { setTimeout as sleep } from 'node:timers/promises';
import { hostId, LABEL_QUERIES, randomClient } from './fleet.ts';
import { httpRequest, type Workload } from './load.ts';
import type { Random } from './random.ts';
import { compareRates, FEW_ROUNDS, matches, type Subject, some } from './requests.ts';

const LABEL_CHANGE_MS = 10;

export function searches(server: Subject, query: (random: Random) => string): Workload {
  const requests = some(5000, (random) =>
    httpRequest('POST', `/closest-matches?${query(random)}`, JSON.stringify(randomClient(random))),
  );
  return { server, requests, connections: 8 };
}

function measure(name: string, server: Subject, query: (random: Random) => string): Promise<void> {
  const pair = [matches(server), searches(server, query)] as const;
  return compareRates(`single matches per fleet search, ${name}`, [pair], FEW_ROUNDS);
}

/** Changes hosts' labels, one at a time, until `work` ends. */
async function whileLabelsChange(server: Subject, work: Promise<void>): Promise<void> {
  let running = true;
  const worked = work.finally(() => {
    running = false;
  });
  for (let host = 0; running; host = (host + 1) % server.hosts) {
    const body = JSON.stringify({ labels: { state: host % 2 === 0 ? 'free' : 'busy' } });
    const reply = await fetch(`${server.url}/profiles/${hostId(host)}`, { method: 'PATCH', body });
    if (!reply.ok) throw new Error(`The server refused: ${await reply.text()}`);
    await Promise.all([reply.arrayBuffer(), sleep(LABEL_CHANGE_MS)]);
  }
  await worked;
}

export async function measureSearches(server: Subject): Promise<void> {
  const queries: typeof LABEL_QUERIES = {
    ...LABEL_QUERIES,
    '`align`, `rotate` and `hdr`': () => 'align=2&rotate=true&hdr=prefer',
    '`at-least`': () => 'policy=at-least',
    '`dxgi`': () => 'policy=dxgi&device=11_0',
  };
  for (const [name, query] of Object.entries(queries)) await measure(name, server, query);

  const forFreeHost = (random: Random): string => `selector=state!=busy&spread=${random.below(1e9)}`;
  await whileLabelsChange(
    server,
    measure('a selector and `spread`, half busy and labels changing', server, forFreeHost),
  );
}
