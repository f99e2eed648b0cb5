/** The statements of a write. They run inside the engine's write transaction. */
import { Problem, quote } from '../problems.ts';
import { type Output, outputsOf, type Profile } from '../profile/profile.ts';
import { chunks, paced } from './chunks.ts';
import type { Database, Tables } from './engine.ts';
import type { Position } from './head.ts';
import { dropUnusedLists, writeLists } from './list-rows.ts';
import type { ProfileRows } from './profile-rows.ts';
import { logWrite } from './write-log.ts';

/** What a revision did: it stored this profile or, with none, deleted the id. */
export interface Change {
  readonly id: string;
  readonly revision: number;
  readonly profile: Profile | undefined;
}

export interface StoredProfile extends Change {
  readonly profile: Profile;
}

export function isStored(change: Change | undefined): change is StoredProfile {
  return change?.profile !== undefined;
}

export function outputsIn(change: Change | undefined): Output[] {
  return isStored(change) ? outputsOf(change.profile) : [];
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
    .onConflict((conflict) => conflict.column('id').doNothing());
  const { numInsertedOrUpdatedRows } = await insert.executeTakeFirstOrThrow();
  if (Number(numInsertedOrUpdatedRows) === rows.length) return;
  for (const { id, profile_id } of rows) {
    const holder = await db.selectFrom('outputs').select('profile_id').where('id', '=', id).executeTakeFirstOrThrow();
    if (holder.profile_id !== profile_id) throw new OutputIdTaken(id, profile_id, holder.profile_id);
  }
}

/**
 * Gives changed profiles their outputs and lists. With `before`, which is what they were, all that stays is left
 * alone. Without it all is written, which mends what is damaged.
 */
export async function writeOutputs(
  db: Database,
  { lists }: ProfileRows,
  changes: readonly Change[],
  before?: ReadonlyMap<string, Change>,
): Promise<void> {
  const rowsOf = (change: Change): Tables['outputs'][] =>
    outputsIn(change).map(({ id, list }) => ({ id, profile_id: change.id, list_hash: lists.hashOf(list) }));
  const moved = changes.filter((change) => {
    const old = before?.get(change.id);
    return old === undefined || JSON.stringify(rowsOf(old)) !== JSON.stringify(rowsOf(change));
  });
  // All outputs are released first, so that one write can move an output id between profiles.
  const released = await releaseOutputs(db, moved);
  const used = new Map(moved.flatMap(outputsIn).map(({ list }) => [lists.hashOf(list), list]));
  await writeLists(db, new Map([...used].filter(([hash]) => !(before && released.has(hash)))));
  for await (const rows of paced(chunks(moved.flatMap(rowsOf)))) await claimOutputs(db, rows);
  await dropUnusedLists(db, new Set([...released].filter((hash) => !used.has(hash))));
}

/** Writes changes to distinct ids. */
export async function writeProfiles(db: Database, rows: ProfileRows, changes: readonly Change[]): Promise<void> {
  await db
    .insertInto('profiles')
    .values(
      changes.map(({ id, revision, profile }) => ({ id, revision, document: profile ? rows.encode(profile) : null })),
    )
    .onConflict((conflict) =>
      conflict
        .column('id')
        .doUpdateSet(({ ref }) => ({ revision: ref('excluded.revision'), document: ref('excluded.document') })),
    )
    .execute();
}

/** The last step of a write that found the database at `head`. */
export async function advance(db: Database, head: Position, revision: number): Promise<Position> {
  await db.updateTable('registry').set({ revision }).execute();
  return { revision, write: await logWrite(db, head.write) };
}
