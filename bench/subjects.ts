/** Servers on seeded databases, in a folder that goes when the benchmark ends. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openStorage } from '../src/storage/open.ts';
import { DISTINCT_LISTS, hostProfile, listOf, writeHosts } from './fleet.ts';
import { startPostgresIn } from './postgres.ts';
import { startModematch } from './processes.ts';
import type { Subject } from './requests.ts';

const folder = mkdtempSync(join(tmpdir(), 'modematch-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));
let files = 0;
export const newPath = (): string => join(folder, String(++files));

export async function seed(
  hosts: number,
  distinct = DISTINCT_LISTS,
  database = newPath(),
  profileOf = hostProfile,
): Promise<string> {
  const lists = Array.from({ length: Math.min(hosts, distinct) }, (_, list) => listOf(list));
  const storage = await openStorage(database);
  await storage.putAll(
    Array.from({ length: hosts }, (_, host) => profileOf(host, lists[host % distinct] as (typeof lists)[0])),
  );
  await storage.close();
  return database;
}

export async function hostsFile(first: number, count: number): Promise<string> {
  const path = newPath();
  await writeHosts(path, first, count);
  return path;
}

export async function serve(hosts: number, distinct?: number): Promise<Subject & { database: string }> {
  const database = await seed(hosts, distinct);
  return { ...(await startModematch(database)), hosts, database };
}

/** Gives `measure` a new, empty database. */
export async function onPostgres(measure: (database: string) => Promise<void>): Promise<void> {
  // Not under the benchmark's own folder, which PostgreSQL's user may be unable to enter.
  const folder = mkdtempSync(join(tmpdir(), 'modematch-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const postgres = await startPostgresIn(folder);
  // A refused request ends the process from an event handler, past any `finally`.
  process.prependListener('exit', () => void postgres.stop());
  await measure(await postgres.createDatabase());
  await postgres.stop();
}

export async function onEachEngine(measureOn: (engine: string, database: string) => Promise<void>): Promise<void> {
  await measureOn('SQLite', newPath());
  await onPostgres((database) => measureOn('PostgreSQL', database));
}
