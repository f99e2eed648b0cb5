/** Small writes from many connections, which share commits, beside those from one. */
import { hostId } from './fleet.ts';
import { httpRequest, type Workload } from './load.ts';
import { startModematch } from './processes.ts';
import { compareRates, FEW_ROUNDS, type Subject, some } from './requests.ts';
import { seed } from './subjects.ts';

const HOSTS = 10_000;

export function labelChanges(server: Subject): Workload {
  const requests = some(50_000, (random) => {
    const patch = JSON.stringify({ labels: { stream: String(random.below(1_000_000)) } });
    return httpRequest('PATCH', `/profiles/${hostId(random.below(server.hosts))}`, patch);
  });
  return { server, requests };
}

export async function measureGroupedWritesOn(engine: string, database: string): Promise<void> {
  await seed(HOSTS, 1, database);
  const server = await startModematch(database);
  const from = (connections: number): Workload => ({ ...labelChanges({ ...server, hosts: HOSTS }), connections });
  await compareRates(`label changes from 32 connections, beside one, on ${engine}`, [[from(32), from(1)]], FEW_ROUNDS);
  await server.stop();
}
