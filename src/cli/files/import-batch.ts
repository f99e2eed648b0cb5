/** Reads the files of an import. */

import { createReadStream, statSync } from 'node:fs';
import { type ImportQuery, importProfile } from '../../calls/import.ts';
import { messageOf, quote } from '../../problems.ts';
import type { Profile } from '../../profile/profile.ts';
import { decodeText } from '../../schema/text.ts';
import type { Storage } from '../../storage/storage.ts';
import { withProgress } from '../progress.ts';
import { LongLine } from './long-line.ts';
import { nameOf, partsOf, STANDARD_INPUT } from './profile-parts.ts';

const READ_BYTES = 1024 * 1024;

export interface Origin {
  /** The file and line. */
  readonly place: string;
  /** Whether the profile's name is one that somebody gave it, and not a monitor's. */
  readonly nameIsGiven: boolean;
}

/** Profiles share their lists, so a file of gigabytes takes little memory. */
export interface Batch {
  readonly profiles: Profile[];
  /** By the profile's id. */
  readonly origins: Map<string, Origin>;
  readonly warnings: string[];
  readonly errors: string[];
}

async function* chunksOf(file: string, advance: (bytes: number) => void): AsyncGenerator<Buffer> {
  const stream = file === STANDARD_INPUT ? process.stdin : createReadStream(file, { highWaterMark: READ_BYTES });
  for await (const chunk of stream) {
    advance(chunk.length);
    yield chunk;
  }
}

/** Any other empty file is what a failed command or an unplugged monitor leaves. */
function isEmptyExport(file: string, bytes: Buffer): boolean {
  return (file === STANDARD_INPUT || /\.(jsonl|ndjson)$/i.test(file)) && decodeText(bytes).text.trim() === '';
}

export async function readBatch(files: readonly string[], query: ImportQuery, storage: Storage): Promise<Batch> {
  const batch: Batch = { profiles: [], origins: new Map(), warnings: [], errors: [] };

  async function read(file: string, chunks: AsyncIterable<Buffer>): Promise<void> {
    const name = nameOf(file);
    const naming = { fileName: file === STANDARD_INPUT ? undefined : file };
    let place = name;
    try {
      for await (const { content, line } of partsOf(chunks)) {
        place = line === undefined ? name : `${name}:${line}`;
        const isLong = content instanceof LongLine;
        if (line === undefined && !isLong && isEmptyExport(file, content)) {
          batch.warnings.push(`${name}: warning: It is empty, as the export of an empty registry is.`);
          return;
        }
        const { profile, source, warnings } = isLong
          ? content.import(query, naming)
          : importProfile(content, query, naming);
        const earlier = batch.origins.get(profile.id)?.place;
        if (earlier) throw new Error(`It gives the id ${quote(profile.id)}, as ${earlier} does. Change one of them.`);
        batch.origins.set(profile.id, { place, nameIsGiven: source === 'profile' });
        batch.profiles.push(storage.share(profile));
        batch.warnings.push(...warnings.map((warning) => `${place}: warning: ${warning}`));
      }
    } catch (error) {
      batch.errors.push(`${place}: ${messageOf(error)}`);
    }
  }

  const size = files.reduce((sum, file) => sum + (file === STANDARD_INPUT ? 0 : statSync(file).size), 0);
  await withProgress('Reading', size, async (advance) => {
    for (const file of files) await read(file, chunksOf(file, advance));
  });
  return batch;
}
