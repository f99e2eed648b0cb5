import { createReadStream, statSync } from 'node:fs';
import { Command } from 'commander';
import { messageOf, quote } from '../problems.ts';
import type { Profile } from '../profile/profile.ts';
import { type ImportOptions, importFile } from '../sources/import-file.ts';
import { openStorage } from '../storage/open.ts';
import type { Storage } from '../storage/storage.ts';
import { OutputIdTaken } from '../storage/write-changes.ts';
import { databaseOption } from './database-option.ts';
import { filesAt, partsOf, STANDARD_INPUT } from './file-parts.ts';
import { featureLevelOption, type ImportFlags, importOptionsOf, labelOption } from './import-options.ts';
import { withProgress } from './progress.ts';

const READ_BYTES = 1024 * 1024;

/** What has been read so far. Profiles share their lists, so a file of gigabytes takes little memory. */
interface Batch {
  readonly profiles: Profile[];
  /** From a profile's id to its file and line. */
  readonly origins: Map<string, string>;
  readonly warnings: string[];
  readonly errors: string[];
}

async function* chunksOf(file: string, advance: (bytes: number) => void): AsyncGenerator<Buffer> {
  for await (const chunk of file === STANDARD_INPUT
    ? process.stdin
    : createReadStream(file, { highWaterMark: READ_BYTES })) {
    advance(chunk.length);
    yield chunk;
  }
}

async function readInto(
  batch: Batch,
  file: string,
  chunks: AsyncIterable<Buffer>,
  options: ImportOptions,
  storage: Storage,
): Promise<void> {
  const name = file === STANDARD_INPUT ? 'standard input' : file;
  let origin = name;
  const fileOptions = { ...options, fileName: file === STANDARD_INPUT ? undefined : file };
  try {
    for await (const { bytes, line } of partsOf(chunks)) {
      origin = line === undefined ? name : `${name}:${line}`;
      const { profile, warnings } = importFile(bytes, fileOptions);
      const earlier = batch.origins.get(profile.id);
      if (earlier) throw new Error(`It gives the id ${quote(profile.id)}, as ${earlier} does. Change one of them.`);
      batch.origins.set(profile.id, origin);
      batch.profiles.push(storage.share(profile));
      batch.warnings.push(...warnings.map((warning) => `${origin}: warning: ${warning}`));
    }
  } catch (error) {
    batch.errors.push(`${origin}: ${messageOf(error)}`);
  }
}

async function importPaths(paths: string[], flags: ImportFlags & { database: string }): Promise<void> {
  const options = importOptionsOf(flags);
  const files = paths.flatMap(filesAt);
  if (files.length === 0) throw new Error(`There is no file in ${paths.join(', ')}.`);
  const size = files.reduce((sum, file) => sum + (file === STANDARD_INPUT ? 0 : statSync(file).size), 0);
  const batch: Batch = { profiles: [], origins: new Map(), warnings: [], errors: [] };

  const storage = await openStorage(flags.database);
  try {
    await withProgress('Reading', size, async (advance) => {
      for (const file of files) await readInto(batch, file, chunksOf(file, advance), options, storage);
    });
    for (const line of [...batch.warnings, ...batch.errors]) console.error(`modematch: ${line}`);
    if (batch.errors.length > 0) throw new Error('Nothing was stored.');
    await withProgress('Storing', batch.profiles.length, (advance) =>
      storage.putAll(batch.profiles, { onProgress: advance }),
    );
  } catch (error) {
    if (!(error instanceof OutputIdTaken)) throw error;
    throw new Error(`${batch.origins.get(error.profileId)}: ${error.message} Nothing was stored.`);
  } finally {
    await storage.close();
  }
  const count = batch.profiles.length;
  console.log(count === 1 ? `Stored the profile ${batch.profiles[0]?.id}.` : `Stored ${count} profiles.`);
}

export function command(): Command {
  return new Command('import')
    .description('store the profiles that files give: all of them, or none')
    .argument(
      '<paths...>',
      'files or folders: all that convert takes, and the JSON Lines of export; - for standard input',
    )
    .addOption(databaseOption())
    .addOption(labelOption())
    .addOption(featureLevelOption())
    .action(importPaths);
}
