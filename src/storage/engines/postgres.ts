import { Kysely, PostgresDialect, sql } from 'kysely';
import { causeOf, codeOf, Failure } from '../failures.ts';
import type { Database, Engine, EngineOptions, Tables } from './engine.ts';
import { openPool } from './postgres-pool.ts';

/** "mode", as a number. */
const WRITE_LOCK = 0x6d6f6465;
/** The wait for the write lock is cut into tries, each shorter than the query timeout. */
const LOCK_TIMEOUT = '1s';
const LOCK_NOT_AVAILABLE = '55P03';
/** After this long the server takes the lock from a process that froze or was cut off. */
const IDLE_WRITER_TIMEOUT = '10s';

async function lock(db: Database): Promise<void> {
  const { rows } = await sql<{ read_only: string }>`select
    current_setting('transaction_read_only') as read_only,
    set_config('lock_timeout', ${LOCK_TIMEOUT}, true),
    set_config('idle_in_transaction_session_timeout', ${IDLE_WRITER_TIMEOUT}, true),
    pg_advisory_xact_lock(${WRITE_LOCK})`.execute(db);
  // A standby may lag, so not even a write's preconditions are judged there.
  if (rows[0]?.read_only === 'on') throw new Failure('read-only');
}

export function openPostgres(url: string, { onWait }: EngineOptions): Engine {
  const pool = openPool(url);
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });

  return {
    keyType: 'text collate "C"',
    // Not now(), which is the time before the wait for the lock.
    clock: 'extract(epoch from clock_timestamp()) * 1000',
    async hasTable(db, name) {
      // Not to_regclass, whose cache misses a table made while this transaction waited for the lock.
      const found = sql`select 1 from pg_tables where tablename = ${name} and schemaname = any (current_schemas(false))`;
      return (await found.execute(db)).rows.length > 0;
    },
    read: (work) => db.transaction().setIsolationLevel('repeatable read').setAccessMode('read only').execute(work),
    async write(work, signal) {
      for (let renewed = false; ; signal?.throwIfAborted()) {
        try {
          // Each statement must see what the lock's last holder committed, whatever the server's default level.
          const transaction = db.transaction().setIsolationLevel('read committed');
          return await transaction.execute((connection) => lock(connection).then(() => work(connection)));
        } catch (error) {
          if (codeOf(error) === LOCK_NOT_AVAILABLE) onWait();
          else if (causeOf(error) === 'read-only' && !renewed) {
            // After a switchover the open connections still lead to the old primary.
            pool.renew();
            renewed = true;
          } else throw error;
        }
      }
    },
    close: () => db.destroy(),
  };
}
