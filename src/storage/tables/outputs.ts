/** The table `outputs`, which keeps output ids unique and tells which lists are in use. */

import { urgent } from '../../pacer.ts';
import { Problem, quote } from '../../problems.ts';
import { type Change, outputsIn } from '../change.ts';
import { chunks, type Database, type Tables } from '../engines/engine.ts';
import { notWhole } from '../failures.ts';
import { dropUnusedLists, writeLists } from './mode-lists.ts';
import type { ProfileRows } from './profiles.ts';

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
  for await (const rows of urgent.each(chunks(moved.flatMap(rowsOf)))) await claimOutputs(db, rows);
  await dropUnusedLists(db, new Set([...released].filter((hash) => !used.has(hash))));
}

export async function countOutputs(db: Database): Promise<number> {
  const { count } = await db.selectFrom('outputs').select(db.fn.countAll().as('count')).executeTakeFirstOrThrow();
  return Number(count);
}

/** Finds a table that lacks only some of its rows. */
export function checkOutputCount(listed: number, inProfiles: number): void {
  if (listed !== inProfiles) throw notWhole(`it lists ${listed} outputs, but its profiles have ${inProfiles}`);
}
