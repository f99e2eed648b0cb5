/** What advice costs, and how long the worst of it holds up other reads. */
import { LIMITS } from '../src/schema/limits.ts';
import { MAX_CLIENTS } from '../src/streaming/advice/clients.ts';
import { hostId } from './fleet.ts';
import { httpRequest, steady } from './load.ts';
import type { Random } from './random.ts';
import { figure, quantile, report } from './report.ts';
import { compareRates, FEW_ROUNDS, matches, some } from './requests.ts';
import { serve } from './subjects.ts';

const STEADY_RATE = 500;

async function succeeded(reply: Response): Promise<void> {
  if (!reply.ok) throw new Error(`The server refused: ${await reply.text()}`);
  // Gathering megabytes here would stall this process, and count as the server's wait.
  await reply.body?.pipeTo(new WritableStream());
}

function randomScreen(random: Random): { width: number; height: number; refreshRate: number } {
  const side = (): number => 2 * (300 + random.below(1700));
  return { width: side(), height: side(), refreshRate: 24 + random.below(200) };
}

/** The most modes that an output may have, in one format, with each of a size of its own. */
function largestProfile(): string {
  const modes = Array.from({ length: LIMITS.modes }, (_, mode) => ({
    width: 640 + 14 * (mode % 256),
    height: 480 + 14 * Math.floor(mode / 256),
    refreshRate: 60,
  }));
  return JSON.stringify({ adapters: [{ outputs: [{ formats: ['B8G8R8A8_UNORM'], modes }] }] });
}

export async function measureAdvice(): Promise<void> {
  const server = await serve(1000);
  const single = matches(server);
  const requests = some(1000, (random) =>
    httpRequest('GET', `/outputs/${hostId(random.below(server.hosts))}.0/advice`),
  );
  const advice = { server, requests, connections: 4 };
  await compareRates('single matches per advice for the whole catalogue', [[single, advice]], FEW_ROUNDS);

  await succeeded(await fetch(`${server.url}/profiles/largest`, { method: 'PUT', body: largestProfile() }));
  const clients = some(MAX_CLIENTS, randomScreen).map((each) => `${each.width}x${each.height}@${each.refreshRate}`);
  const query = clients.map((client) => `client=${client}`).join('&');
  const seconds: number[] = [];
  const latencies = await steady(single, STEADY_RATE, async () => {
    for (const path of ['advice', 'advice/vdd-settings', 'advice/edid']) {
      const start = performance.now();
      await succeeded(await fetch(`${server.url}/outputs/largest.0/${path}?${query}`));
      seconds.push((performance.now() - start) / 1000);
    }
  });
  const times = latencies.map(({ ms }) => ms);
  report(
    `longest wait of a match during advice for ${MAX_CLIENTS} clients on ${LIMITS.modes.toLocaleString('en-US')} modes`,
    `${figure(quantile(times, 1))} ms`,
    `median ${figure(quantile(times, 0.5))} ms; the advice, its XML and its EDID took ${seconds.map(figure).join(', ')} s`,
  );
  await server.stop();
}
