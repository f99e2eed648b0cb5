/** The statements of a write. They run inside the engine's write transaction. */

import { Problem, quote } from '../problems.ts';
import { outputsOf, type Profile } from '../profile/profile.ts';
import { chunks } from './chunks.ts';
import type { Database, Tables } from './engine.ts';
import { encodeProfile } from './profile-record.ts';
import { encodeList, type SharedLists } from './shared-lists.ts';
import { logWrite } from './write-log.ts';

/** What a revision did: it stored this profile or, with none, deleted the id. */
export interface Change {
  readonly id: string;
  readonly revision: number;
  readonly profile: Profile | undefined;
}

export class OutputIdTaken extends Problem {
  /** The profile that was refused. */
  readonly profileId: string;

  constructor(outputId: string, profileId: string, holder: string) {
    const detail = `Output id ${quote(outputId)} belongs to profile ${quote(holder)}. Give this output another id, or none.`;
    super('output-id-taken', detail);
    this.profileId = profileId;
  }
}

/** Returns the hashes of the lists that the released outputs used. */
async function releaseOutputs(db: Database, changes: readonly Change[]): Promise<Set<string>> {
  const hashes = new Set<string>();
  for (const ids of chunks(changes.map(({ id }) => id))) {
    const released = await db.deleteFrom('outputs').where('profile_id', 'in', ids).returning('list_hash').execute();
    for (const { list_hash } of released) hashes.add(list_hash);
  }
  return hashes;
}

async function claimOutputs(db: Database, rows: Tables['outputs'][]): Promise<void> {
  const insert = db
    .insertInto('outputs')
    .values(rows)
    .onConflict((conflict) => conflict.doNothing());
  const { numInsertedOrUpdatedRows } = await insert.executeTakeFirstOrThrow();
  if (Number(numInsertedOrUpdatedRows) === rows.length) return;
  for (const { id, profile_id } of rows) {
    const holder = await db.selectFrom('outputs').select('profile_id').where('id', '=', id).executeTakeFirstOrThrow();
    if (holder.profile_id !== profile_id) throw new OutputIdTaken(id, profile_id, holder.profile_id);
  }
}

async function addLists(db: Database, profiles: readonly Profile[], lists: SharedLists): Promise<void> {
  const used = new Map(profiles.flatMap(outputsOf).map(({ list }) => [lists.hashOf(list), list]));
  for (const chunk of chunks([...used])) {
    const hashes = chunk.map(([hash]) => hash);
    const rows = await db.selectFrom('mode_lists').select('hash').where('hash', 'in', hashes).execute();
    const stored = new Set(rows.map(({ hash }) => hash));
    const missing = chunk
      .filter(([hash]) => !stored.has(hash))
      .map(([hash, list]) => ({ hash, content: encodeList(list) }));
    if (missing.length > 0) await db.insertInto('mode_lists').values(missing).execute();
  }
}

async function dropUnusedLists(db: Database, hashes: ReadonlySet<string>): Promise<void> {
  const users = db.selectFrom('outputs').select('id');
  for (const chunk of chunks([...hashes])) {
    await db
      .deleteFrom('mode_lists')
      .where('hash', 'in', chunk)
      .where((where) => where.not(where.exists(users.where('list_hash', '=', where.ref('mode_lists.hash')))))
      .execute();
  }
}

/** Writes changes to distinct ids, given in the order of their revisions. */
export async function writeChanges(
  db: Database,
  changes: readonly Change[],
  lists: SharedLists,
  onProgress?: (written: number) => void,
): Promise<void> {
  const hashOf = lists.hashOf.bind(lists);
  // All outputs are released first, so that one write can move an output id between profiles.
  const released = await releaseOutputs(db, changes);
  await addLists(
    db,
    changes.flatMap(({ profile }) => profile ?? []),
    lists,
  );
  for (const chunk of chunks(changes)) {
    await db
      .insertInto('profiles')
      .values(
        chunk.map(({ id, revision, profile }) => ({
          id,
          revision,
          document: profile ? encodeProfile(profile, hashOf) : null,
        })),
      )
      .onConflict((conflict) =>
        conflict
          .column('id')
          .doUpdateSet(({ ref }) => ({ revision: ref('excluded.revision'), document: ref('excluded.document') })),
      )
      .execute();
    const outputs = chunk.flatMap(({ id: profile_id, profile }) =>
      (profile ? outputsOf(profile) : []).map(({ id, list }) => ({ id, profile_id, list_hash: hashOf(list) })),
    );
    for (const rows of chunks(outputs)) await claimOutputs(db, rows);
    onProgress?.(chunk.length);
  }
  await dropUnusedLists(db, released);
  const last = changes.at(-1);
  if (last) await db.updateTable('registry').set({ revision: last.revision }).execute();
  await logWrite(db);
}
