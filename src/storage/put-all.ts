/** The write of an import. */
import type { Profile } from '../profile/profile.ts';
import { chunks } from './chunks.ts';
import type { Database } from './engine.ts';
import { readHead } from './head.ts';
import type { ProfileRows } from './profile-rows.ts';
import { advance, type Change, isStored, writeOutputs, writeProfiles } from './write-changes.ts';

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
