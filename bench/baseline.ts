/** The rates of this checkout beside those of another, built one: the folder in BASELINE. */

import { copyFileSync } from 'node:fs';
import { claims, heartbeats } from './claims.ts';
import type { Workload } from './load.ts';
import { runImport, startModematch } from './processes.ts';
import { compareRates, matches, type Subject } from './requests.ts';
import { searches } from './searches.ts';
import { hostsFile, newPath } from './subjects.ts';
import { labelChanges } from './writes.ts';

const HOSTS = 100_000;
const PAIRS = 3;

const WORKLOADS: Record<string, (server: Subject) => Workload> = {
  matches,
  searches: (server) => searches(server, () => ''),
  claims: (server) => claims(server, 'claim', 1),
  heartbeats,
  'label changes from 32 connections': labelChanges,
};

export async function measureBesideBaseline(): Promise<void> {
  const baseline = process.env.BASELINE;
  if (!baseline) throw new Error('Set BASELINE to the folder of another checkout, built.');
  // The baseline writes the database, since this checkout opens older formats, and no checkout newer ones.
  const database = newPath();
  await runImport(await hostsFile(0, HOSTS), database, baseline);
  async function serveCopy(checkout: string): Promise<Subject> {
    const copy = newPath();
    copyFileSync(database, copy);
    return { ...(await startModematch(copy, [], checkout)), hosts: HOSTS };
  }
  const pairs: [Subject, Subject][] = [];
  while (pairs.length < PAIRS) pairs.push([await serveCopy('.'), await serveCopy(baseline)]);
  for (const [name, workload] of Object.entries(WORKLOADS)) {
    const loads = pairs.map(([own, other]) => [workload(own), workload(other)] as const);
    await compareRates(`${name}, beside the baseline`, loads);
  }
  await Promise.all(pairs.flat().map((server) => server.stop()));
}
