/** The table `leases`. */

import { sql } from 'kysely';
import { urgent } from '../../pacer.ts';
import { decodeClaim } from '../columns/claim-document.ts';
import { chunks, type Database, type Engine, type Tables } from '../engines/engine.ts';
import { isEmpty, type Lease, NO_CLAIM, NO_HEARTBEAT, noLease } from '../lease.ts';
import { logLeaseWrite, readLeaseHead } from './lease-writes.ts';
import type { Write } from './writes.ts';

type Row = Tables['leases'];

const PAGE = 2000;

function leaseOf(row: Row): Lease {
  return {
    profileId: row.profile_id,
    claimId: row.claim_id ?? undefined,
    claim: row.claim ?? undefined,
    claimedUntil: Number(row.claimed_until ?? NO_CLAIM.claimedUntil),
    aliveUntil: Number(row.alive_until ?? NO_HEARTBEAT.aliveUntil),
  };
}

function rowOf({ profileId, claimId, claim, claimedUntil, aliveUntil }: Lease): Row {
  return {
    profile_id: profileId,
    claim_id: claimId ?? null,
    claim: claim ?? null,
    claimed_until: claimId === undefined ? null : claimedUntil,
    alive_until: aliveUntil === NO_HEARTBEAT.aliveUntil ? null : aliveUntil,
  };
}

/** A host with no row gets an empty lease. */
export async function readLeases(db: Database, profileIds: readonly string[]): Promise<Map<string, Lease>> {
  const leases = new Map<string, Lease>();
  for await (const ids of urgent.each(chunks(profileIds))) {
    for (const id of ids) leases.set(id, noLease(id));
    const rows = await db.selectFrom('leases').selectAll().where('profile_id', 'in', ids).execute();
    for (const row of rows) leases.set(row.profile_id, leaseOf(row));
  }
  return leases;
}

export async function readAllLeases(db: Database): Promise<Map<string, Lease>> {
  const leases = new Map<string, Lease>();
  const page = db.selectFrom('leases').selectAll().orderBy('profile_id').limit(PAGE);
  for (let after: string | undefined = ''; after !== undefined; await urgent.slice()) {
    const rows: Row[] = await page.where('profile_id', '>', after).execute();
    for (const row of rows) leases.set(row.profile_id, leaseOf(row));
    after = rows[PAGE - 1]?.profile_id;
  }
  return leases;
}

/** For each of these hosts that has a living claim, the id of its output. */
export async function claimedOutputs(
  db: Database,
  { clock }: Engine,
  profileIds: readonly string[],
): Promise<Map<string, string>> {
  if (profileIds.length === 0) return new Map();
  const leases = db.selectFrom('leases').select(['profile_id', 'claim']).where('profile_id', 'in', profileIds);
  const rows = await leases.where('claimed_until', '>', sql.raw<number>(clock)).execute();
  return new Map(rows.map(({ profile_id, claim }) => [profile_id, decodeClaim(claim as string).outputId]));
}

/** Writes the leases of distinct hosts. An empty one leaves no row. */
export async function writeLeases(db: Database, head: Write, leases: readonly Lease[]): Promise<Write> {
  if (leases.length === 0) return head;
  const idsOf = (some: readonly Lease[]): string[] => some.map(({ profileId }) => profileId);
  const [ended, rows] = [idsOf(leases.filter(isEmpty)), leases.filter((lease) => !isEmpty(lease)).map(rowOf)];
  if (ended.length > 0) await db.deleteFrom('leases').where('profile_id', 'in', ended).execute();
  if (rows.length > 0) {
    await db
      .insertInto('leases')
      .values(rows)
      .onConflict((conflict) =>
        conflict.column('profile_id').doUpdateSet(({ ref }) => ({
          claim_id: ref('excluded.claim_id'),
          claim: ref('excluded.claim'),
          claimed_until: ref('excluded.claimed_until'),
          alive_until: ref('excluded.alive_until'),
        })),
      )
      .execute();
  }
  return logLeaseWrite(db, head, idsOf(leases));
}

/** Ends the leases of deleted profiles. Resolves to whether they had any. */
export async function endLeases(db: Database, engine: Engine, profileIds: readonly string[]): Promise<boolean> {
  if (profileIds.length === 0) return false;
  const { position } = await readLeaseHead(db, engine);
  const held = [...(await readLeases(db, profileIds)).values()].filter((lease) => !isEmpty(lease));
  const ended = held.map(({ profileId }) => noLease(profileId));
  await writeLeases(db, position, ended);
  return ended.length > 0;
}
