/** The write of an import, and the read of an export. */

import { outputsOf, type Profile } from '../profile/profile.ts';
import { type Change, isStored } from './change.ts';
import { chunks, type Database } from './engines/engine.ts';
import type { Failure } from './failures.ts';
import { checkOutputCount, countOutputs, writeOutputs } from './tables/outputs.ts';
import { type ProfileRows, writeProfiles } from './tables/profiles.ts';
import { advance, readHead } from './tables/registry.ts';

export interface PutOptions {
  /** Gives what to store in the place of a stored profile, whose mode lists are left empty. */
  replace?(given: Profile, stored: Profile): Profile;
  onProgress?(written: number): void;
}

export async function putAll(
  db: Database,
  rows: ProfileRows,
  profiles: readonly Profile[],
  { replace = (given) => given, onProgress }: PutOptions,
): Promise<void> {
  const head = await readHead(db);
  const changes: Change[] = [];
  for (const chunk of chunks(profiles)) {
    const ids = chunk.map(({ id }) => id);
    const found = await db.selectFrom('profiles').selectAll().where('id', 'in', ids).execute();
    const stored = new Map(found.map((row) => [row.id, rows.withoutModes(row)]));
    for (const given of chunk) {
      const old = stored.get(given.id);
      const profile = old instanceof Error || !isStored(old) ? given : replace(given, old.profile);
      changes.push({ id: given.id, revision: head.revision + changes.length + 1, profile });
    }
    await writeProfiles(db, rows, changes.slice(-chunk.length));
    onProgress?.(chunk.length);
  }
  await writeOutputs(db, rows, changes);
  if (changes.length > 0) await advance(db, head, head.revision + changes.length);
}

const PAGE = 500;

/** Adds to `profiles`, in id order. If the database is damaged it adds all that it can, then fails. */
export async function readAll(db: Database, rows: ProfileRows, profiles: Profile[]): Promise<void> {
  const stored = db.selectFrom('profiles').selectAll().where('document', 'is not', null).orderBy('id');
  const failures: Failure[] = [];
  let outputs = 0;
  for (let after: string | undefined = ''; after !== undefined; ) {
    const page = await stored.where('id', '>', after).limit(PAGE).execute();
    for (const loaded of await rows.load(db, page)) {
      if (loaded instanceof Error) failures.push(loaded);
      else if (isStored(loaded)) {
        outputs += outputsOf(loaded.profile).length;
        profiles.push(loaded.profile);
      }
    }
    after = page.at(-1)?.id;
  }
  if (failures.length > 0) throw new AggregateError(failures);
  // Every format keeps profiles alike.
  await readHead(db, 1);
  checkOutputCount(await countOutputs(db), outputs);
}
