/**
 * The table `lease_writes`, by which other processes learn whose lease to read again. It is apart from the profiles'
 * revisions, so that no number of heartbeats makes a reader lose its place among those.
 */

import { sql } from 'kysely';
import { urgent } from '../../pacer.ts';
import type { Database, Engine } from '../engines/engine.ts';
import { notWhole } from '../failures.ts';
import { logWrite, type Write } from './writes.ts';

const WRITES_PER_READ = 100;
const FILLED = sql<number>`case when exists (select 1 from leases) then 1 else 0 end`;

export interface LeaseHead {
  readonly position: Write;
  /** The database's time. */
  readonly now: number;
}

interface HeadRow extends Write {
  is_whole: boolean | number;
  now: number | string;
}

/** It fails if one of the two tables lacks its rows, as while it is restored. */
export async function readLeaseHead(db: Database, { clock }: Engine): Promise<LeaseHead> {
  const { rows } = await sql<HeadRow>`select number, stamp, filled = ${FILLED} as is_whole, ${sql.raw(clock)} as now
    from lease_writes order by number desc limit 1`.execute(db);
  if (!rows[0]?.is_whole) throw notWhole('the table leases or lease_writes is empty');
  const { number, stamp, now } = rows[0];
  return { position: { number, stamp }, now: Math.floor(Number(now)) };
}

export async function hostsWritten(db: Database, after: Write, upTo: Write): Promise<string[]> {
  const profileIds = new Set<string>();
  const writes = db.selectFrom('lease_writes').select('profile_ids');
  for (let number = Number(after.number); number < Number(upTo.number); number += WRITES_PER_READ) {
    const page = writes.where('number', '>', number).where('number', '<=', number + WRITES_PER_READ);
    for await (const row of urgent.each(await page.execute())) {
      for (const id of JSON.parse(row.profile_ids)) profileIds.add(id);
    }
  }
  return [...profileIds];
}

export function logLeaseWrite(db: Database, head: Write, profileIds: readonly string[]): Promise<Write> {
  return logWrite(db, 'lease_writes', head, { profile_ids: JSON.stringify(profileIds), filled: FILLED });
}
