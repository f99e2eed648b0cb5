import type { Command } from 'commander';
import type { ImportQuery } from '../../calls/import.ts';
import { messageOf } from '../../problems.ts';
import { keepFrom, type Replaced } from '../../profile/keep.ts';
import { parseLabels } from '../../profile/labels.ts';
import { lossWarnings } from '../../profile/losses.ts';
import type { Profile } from '../../profile/profile.ts';
import { explained } from '../../storage/failures.ts';
import { openStorage } from '../../storage/open.ts';
import type { Storage } from '../../storage/storage.ts';
import { OutputIdTaken } from '../../storage/tables/outputs.ts';
import { type Batch, type Origin, readBatch } from '../files/import-batch.ts';
import { filesAt } from '../files/profile-parts.ts';
import { databaseOption, driverOption, featureLevelOption, labelOption } from '../options.ts';
import { withProgress } from '../progress.ts';
import { complain, warn } from '../terminal.ts';

interface Flags extends ImportQuery {
  readonly database: string;
  readonly keep?: boolean;
}

/** Resolves to the warnings of what the stored profiles lost. */
async function store(storage: Storage, { profiles, origins }: Batch, keep: boolean): Promise<string[]> {
  const losses = new Set<string>();
  const refusal = (id: string, error: unknown): Error =>
    new Error(`${origins.get(id)?.place}: ${messageOf(error)} Nothing was stored.`);

  function merge(replaced: Replaced | undefined, given: Profile): Profile {
    const { place, nameIsGiven } = origins.get(given.id) as Origin;
    try {
      if (keep) return keepFrom(replaced, given, nameIsGiven);
    } catch (error) {
      throw refusal(given.id, error);
    }
    for (const warning of lossWarnings(replaced?.profile, given, '--keep')) losses.add(`${place}: warning: ${warning}`);
    return given;
  }

  try {
    await withProgress('Storing', profiles.length, (onProgress) => storage.putAll(profiles, { merge, onProgress }));
  } catch (error) {
    throw error instanceof OutputIdTaken ? refusal(error.profileId, error) : new Error(explained(error));
  }
  return [...losses];
}

async function importPaths(paths: string[], flags: Flags): Promise<void> {
  // A bad label is the fault of no file.
  parseLabels(flags.label ?? []);
  const files = paths.flatMap(filesAt);
  if (files.length === 0) throw new Error(`There is no file in ${paths.join(', ')}.`);

  let hasWaited = false;
  function onWait(): void {
    if (!hasWaited) complain('Waiting for another process that is writing to the database.');
    hasWaited = true;
  }
  const storage = await openStorage(flags.database, { onWait });
  try {
    for (const warning of storage.warnings) warn(warning);
    const batch = await readBatch(files, flags, storage);
    for (const line of [...batch.warnings, ...batch.errors]) complain(line);
    if (batch.errors.length > 0) throw new Error('Nothing was stored.');
    for (const line of await store(storage, batch, flags.keep ?? false)) complain(line);
    const count = batch.profiles.length;
    console.log(count === 1 ? `Stored the profile ${batch.profiles[0]?.id}.` : `Stored ${count} profiles.`);
  } finally {
    await storage.close();
  }
}

export function define(command: Command): void {
  command
    .argument(
      '<paths...>',
      'files or folders: all that convert takes, and the JSON Lines of export; - for standard input',
    )
    .addOption(databaseOption())
    .option('--keep', "keep what operators have set on a stored profile, and its outputs' ids")
    .addOption(labelOption())
    .addOption(featureLevelOption())
    .addOption(driverOption())
    .action(importPaths);
}
