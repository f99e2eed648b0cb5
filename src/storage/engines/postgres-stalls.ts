/**
 * Ends the transactions that have made no progress for 10 seconds. One that writes would keep the lock from every
 * replica, and one that reads would keep PostgreSQL from clearing away old rows.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Database } from './engine.ts';

const STALL = '10s';
const CHECK_MS = 1000;

/** Every transaction holds one of these advisory locks, which tells it from other programs'. The first is "mode". */
export const LOCKS = { write: 0x6d6f6465, read: 0x6d6f6466 };

/** By these the server itself ends a transaction that stops between statements, or waits in one for a table. */
export const TIMEOUTS = `set local idle_in_transaction_session_timeout = '${STALL}';
  set local statement_timeout = '${STALL}'`;

/** Neither ends one that waits for the rest of a statement, or for its result to be read. */
const END_STALLED = sql.raw(`select pg_terminate_backend(pid) from pg_stat_activity
  where datname = current_database() and usename = session_user and xact_start is not null
    and wait_event_type = 'Client' and state_change < clock_timestamp() - interval '${STALL}'
    and pid in (select pid from pg_locks
      where locktype = 'advisory' and classid = 0 and objid in (${Object.values(LOCKS)}) and objsubid = 1)`);

/** So every process looks out for the others. If the database fails, the polls and writes report that. */
export async function endStalledUntil(db: Database, closed: AbortSignal): Promise<void> {
  while (await sleep(CHECK_MS, true, { signal: closed, ref: false }).catch(() => false)) {
    await END_STALLED.execute(db).catch(() => {});
  }
}
