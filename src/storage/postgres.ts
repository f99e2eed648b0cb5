import { Kysely, PostgresDialect, type PostgresPoolClient, sql } from 'kysely';
import pg from 'pg';
import type { Database, Engine, Tables } from './engine.ts';

/** "mode", as a number. */
const WRITE_LOCK = 0x6d6f6465;
const CONNECT_TIMEOUT_MS = 3000;
/** A connection that is silent for longer is taken for dead. */
const QUERY_TIMEOUT_MS = 5000;
/** The wait for the write lock is cut into turns, each shorter than the query timeout. */
const LOCK_TIMEOUT = '1s';
const LOCK_NOT_AVAILABLE = '55P03';
/** After this long the server takes the lock from a process that froze or was cut off. */
const IDLE_WRITER_TIMEOUT = '10s';

async function lock(db: Database): Promise<void> {
  await sql`select
    set_config('lock_timeout', ${LOCK_TIMEOUT}, true),
    set_config('idle_in_transaction_session_timeout', ${IDLE_WRITER_TIMEOUT}, true),
    pg_advisory_xact_lock(${WRITE_LOCK})`.execute(db);
}

/**
 * pg leaves a connection open after a query on it has timed out, and the pool would hand it out again for ever.
 * This closes a connection on any failure that is not the server's own answer.
 */
async function closingOnSilence(pool: pg.Pool): Promise<PostgresPoolClient> {
  const client = await pool.connect();
  let broken = false;
  async function query(text: string, values: unknown[]): Promise<pg.QueryResult> {
    try {
      return await client.query(text, values);
    } catch (error) {
      broken ||= !(error instanceof pg.DatabaseError);
      if (broken) void client.end();
      throw error;
    }
  }
  // Nothing here streams, so the form of `query` that takes a cursor is left out.
  return {
    query: query as unknown as PostgresPoolClient['query'],
    release: (discard) => client.release(discard || broken),
  };
}

export function openPostgres(url: string): Engine {
  const pool = new pg.Pool({
    connectionString: url,
    application_name: 'modematch',
    // A process follows on one connection and writes on another.
    max: 4,
    keepAlive: true,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS,
  });
  // Unheard, these events end the process. The next query on a broken connection reports the failure.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  const db = new Kysely<Tables>({
    dialect: new PostgresDialect({ pool: { connect: () => closingOnSilence(pool), end: () => pool.end() } }),
  });

  return {
    keyType: 'text collate "C"',
    async hasTable(db, name) {
      // Not to_regclass, whose cache misses a table made while this transaction waited for the lock.
      const found = sql`select 1 from pg_tables where tablename = ${name} and schemaname = any (current_schemas(false))`;
      return (await found.execute(db)).rows.length > 0;
    },
    read: (work) => db.transaction().setIsolationLevel('repeatable read').setAccessMode('read only').execute(work),
    async write(work, signal) {
      for (;;) {
        try {
          // Each statement must see what the lock's last holder committed, whatever the server's default level.
          const transaction = db.transaction().setIsolationLevel('read committed');
          return await transaction.execute((connection) => lock(connection).then(() => work(connection)));
        } catch (error) {
          if ((error as { code?: unknown }).code !== LOCK_NOT_AVAILABLE) throw error;
          signal?.throwIfAborted();
        }
      }
    },
    close: () => db.destroy(),
  };
}
