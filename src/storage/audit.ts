/**
 * Compares a reader's memory with the database, a little at a time and round and round. It finds what no revision
 * announces: rows that were changed, removed or added behind modematch's back.
 */
import { quote } from '../problems.ts';
import type { StoredProfile } from './change.ts';
import { hashOfContent } from './columns/list-content.ts';
import type { Database, Tables } from './engines/engine.ts';
import { damaged, Failure } from './failures.ts';
import { checkOutputCount, countOutputs } from './tables/outputs.ts';
import { CHANGED_LIST, orThrow, type ProfileRows } from './tables/profiles.ts';
import { type Position, readHead, samePosition } from './tables/registry.ts';

const PROFILES_PER_STEP = 100;

/** What a reader holds. */
export interface Memory {
  readonly outputCount: number;
  profilePage(request: { cursor: string; limit: number }): { items: readonly StoredProfile[] };
}

/** The last profile id and list hash that were checked. Empty ones start a round. */
export interface AuditCursor {
  readonly profile: string;
  readonly list: string;
}

function differs(id: string): Failure {
  return new Failure('not-whole', `The profile ${quote(id)} has changed in the database, with no new revision.`);
}

async function auditList(db: Database, after: string): Promise<string> {
  const next = await db
    .selectFrom('outputs')
    .select(['list_hash', 'profile_id'])
    .where('list_hash', '>', after)
    .orderBy('list_hash')
    .limit(1)
    .executeTakeFirst();
  if (next === undefined) return '';
  const list = await db.selectFrom('mode_lists').selectAll().where('hash', '=', next.list_hash).executeTakeFirst();
  if (list === undefined || hashOfContent(list.content) !== list.hash) throw damaged(next.profile_id, CHANGED_LIST);
  return list.hash;
}

async function agrees(
  db: Database,
  rows: ProfileRows,
  row: Tables['profiles'],
  held?: StoredProfile,
): Promise<boolean> {
  if (held === undefined) return row.document === null;
  if (held.revision !== Number(row.revision)) return false;
  const document = rows.encode(held.profile);
  if (document === row.document) return true;
  // Another release may spell the same profile otherwise.
  const [stored] = (await rows.load(db, [row])).map(orThrow);
  return stored?.profile !== undefined && rows.encode(stored.profile) === document;
}

/** Checks some profiles and one list, and throws a Failure at a difference. Memory must stay at `position` meanwhile. */
export async function auditStep(
  db: Database,
  rows: ProfileRows,
  memory: Memory,
  position: Position,
  after: AuditCursor,
): Promise<AuditCursor> {
  const head = await readHead(db);
  const following = db.selectFrom('profiles').selectAll().where('id', '>', after.profile);
  const page = await following.orderBy('id').limit(PROFILES_PER_STEP).execute();
  const last = page[PROFILES_PER_STEP - 1]?.id;
  const { items } = memory.profilePage({ cursor: after.profile, limit: PROFILES_PER_STEP + 1 });
  const held = new Map(items.filter(({ id }) => last === undefined || id <= last).map((each) => [each.id, each]));
  for (const row of page) {
    const isNewer = Number(row.revision) > position.revision;
    if (!isNewer && !(await agrees(db, rows, row, held.get(row.id)))) throw differs(row.id);
    held.delete(row.id);
  }
  for (const id of held.keys()) throw differs(id);
  if (last === undefined && samePosition(head, position)) checkOutputCount(await countOutputs(db), memory.outputCount);
  return { profile: last ?? '', list: await auditList(db, after.list) };
}
