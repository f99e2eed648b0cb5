import { Kysely, PostgresDialect, sql } from 'kysely';
import { causeOf, codeOf, Failure } from '../failures.ts';
import type { Database, Engine, EngineOptions, Tables } from './engine.ts';
import { openPool } from './postgres-pool.ts';
import { endStalledUntil, LOCKS, TIMEOUTS } from './postgres-stalls.ts';

/** The wait for the write lock is cut into tries, each shorter than the query timeout. */
const LOCK_TIMEOUT = '1s';
const LOCK_NOT_AVAILABLE = '55P03';

/** Each is one message, so that no transaction can stall before it has its timeouts and its lock. */
const READ = {
  begin: `begin isolation level repeatable read, read only; ${TIMEOUTS};
    select pg_advisory_xact_lock_shared(${LOCKS.read})`,
  commit: 'commit',
};
const WRITE = {
  // Each statement must see what the lock's last holder committed, whatever the server's default level.
  begin: `begin isolation level read committed; ${TIMEOUTS}; set local lock_timeout = '${LOCK_TIMEOUT}';
    set local client_min_messages = warning;
    select current_setting('transaction_read_only') as read_only, pg_advisory_xact_lock(${LOCKS.write})`,
  // Only a commit that has written waits for the synchronous standby. One that has not still confirms what it read.
  commit: 'update registry set format = format where txid_current_if_assigned() is null; commit',
};

export function openPostgres(url: string, { onWait }: EngineOptions): Engine {
  const pool = openPool(url);
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
  const closed = new AbortController();
  void endStalledUntil(db, closed.signal);

  function transaction<T>({ begin, commit }: typeof READ, work: (db: Database) => Promise<T>): Promise<T> {
    return db.connection().execute(async (connection) => {
      try {
        const { rows } = await sql.raw<{ read_only?: string }>(begin).execute(connection);
        // A standby may lag, so not even a write's preconditions are judged there.
        if (rows[0]?.read_only === 'on') throw new Failure('read-only');
        const result = await work(connection);
        await sql.raw(commit).execute(connection);
        return result;
      } catch (error) {
        await sql`rollback`.execute(connection).catch(() => {});
        throw error;
      }
    });
  }

  return {
    keyType: 'text collate "C"',
    // Not now(), which is the time before the wait for the lock.
    clock: 'extract(epoch from clock_timestamp()) * 1000',
    async hasTable(db, name) {
      // Not to_regclass, whose cache misses a table made while this transaction waited for the lock.
      const found = sql`select 1 from pg_tables where tablename = ${name} and schemaname = any (current_schemas(false))`;
      return (await found.execute(db)).rows.length > 0;
    },
    read: (work) => transaction(READ, work),
    async write(work, signal) {
      for (let renewed = false; ; signal?.throwIfAborted()) {
        try {
          return await transaction(WRITE, work);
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
    close() {
      closed.abort();
      return db.destroy();
    },
  };
}
