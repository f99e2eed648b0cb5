/** What a reader has yet to learn: of profiles a page at a time, and of leases all at once. */
import type { Change } from './change.ts';
import type { Database, Engine } from './engines/engine.ts';
import type { Lease } from './lease.ts';
import { hostsWritten, type LeaseHead, readLeaseHead } from './tables/lease-writes.ts';
import { readAllLeases, readLeases } from './tables/leases.ts';
import { countOutputs } from './tables/outputs.ts';
import { orThrow, type ProfileRows } from './tables/profiles.ts';
import { type Position, readHead, samePosition } from './tables/registry.ts';
import { remembers, type Write } from './tables/writes.ts';

export interface ChangePage {
  readonly changes: Change[];
  /** Where the reader stands once it has applied them. */
  readonly position: Position;
  /** All the outputs of the database: on the last page, for a reader that is `counting`. */
  readonly outputCount?: number;
}

/**
 * Up to `limit` changes, oldest first. Only the newest change of each profile is kept. Undefined if the database
 * does not know the position, as after a restore from backup.
 */
export async function changesAfter(
  db: Database,
  rows: ProfileRows,
  position: Position,
  limit: number,
  counting = false,
): Promise<ChangePage | undefined> {
  const head = await readHead(db);
  if (samePosition(head, position) && !counting) return { changes: [], position };
  if (head.revision < position.revision) return undefined;
  if (position.write && !(await remembers(db, 'writes', position.write))) return undefined;
  const newer = db.selectFrom('profiles').selectAll().where('revision', '>', position.revision);
  const changes = (await rows.load(db, await newer.orderBy('revision').limit(limit).execute())).map(orThrow);
  return {
    changes,
    position: { revision: changes.at(-1)?.revision ?? position.revision, write: head.write },
    outputCount: counting && changes.length < limit ? await countOutputs(db) : undefined,
  };
}

export interface LeaseChanges extends LeaseHead {
  /** When `now` arrived, by `performance.now()`. */
  readonly readAt: number;
  /** By profile id. */
  readonly leases: ReadonlyMap<string, Lease>;
  /** Whether these are all that there are, and not only those that have changed. */
  readonly areAll: boolean;
}

async function headNow(db: Database, engine: Engine): Promise<LeaseHead & { readAt: number }> {
  return { ...(await readLeaseHead(db, engine)), readAt: performance.now() };
}

/** Undefined if the database does not know the position, or has had more than `maxWrites` commits since. */
export async function leasesAfter(
  db: Database,
  engine: Engine,
  position: Write | undefined,
  maxWrites = Infinity,
): Promise<LeaseChanges | undefined> {
  const head = await headNow(db, engine);
  if (position === undefined || Number(head.position.number) - Number(position.number) > maxWrites) return undefined;
  if (position.stamp !== head.position.stamp && !(await remembers(db, 'lease_writes', position))) return undefined;
  return { ...head, leases: await readLeases(db, await hostsWritten(db, position, head.position)), areAll: false };
}

export async function allLeases(db: Database, engine: Engine): Promise<LeaseChanges> {
  return { ...(await headNow(db, engine)), leases: await readAllLeases(db), areAll: true };
}
