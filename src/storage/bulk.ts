/** The write of an import, and the read of an export. */

import type { Merge } from '../profile/keep.ts';
import { outputsOf, type Profile } from '../profile/profile.ts';
import { type Change, isStored } from './change.ts';
import { chunks, type Database, type Engine } from './engines/engine.ts';
import type { Failure } from './failures.ts';
import { claimedOutputs } from './tables/leases.ts';
import { checkOutputCount, countOutputs, writeOutputs } from './tables/outputs.ts';
import { type ProfileRows, writeProfiles } from './tables/profiles.ts';
import { advance, readHead } from './tables/registry.ts';

export interface PutOptions {
  /** The mode lists of a replaced profile are left empty. */
  readonly merge?: Merge;
  onProgress?(written: number): void;
}

export async function putAll(
  db: Database,
  engine: Engine,
  rows: ProfileRows,
  profiles: readonly Profile[],
  { merge = (_replaced, given) => given, onProgress }: PutOptions,
): Promise<void> {
  const head = await readHead(db);
  const changes: Change[] = [];
  for (const chunk of chunks(profiles)) {
    const ids = chunk.map(({ id }) => id);
    const found = await db.selectFrom('profiles').selectAll().where('id', 'in', ids).execute();
    const stored = new Map(found.map((row) => [row.id, rows.withoutModes(row)]));
    const claimedIds = await claimedOutputs(db, engine, [...stored.keys()]);
    for (const given of chunk) {
      const old = stored.get(given.id);
      const isReplaced = !(old instanceof Error) && isStored(old);
      const profile = merge(
        isReplaced ? { profile: old.profile, claimedId: claimedIds.get(old.id) } : undefined,
        given,
      );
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
