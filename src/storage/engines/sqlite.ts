import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DatabaseSyncInstance } from '@photostructure/sqlite';
import { Kysely, type SqliteDatabase, SqliteDialect, type SqliteStatement, sql } from 'kysely';
import { codeOf, Failure } from '../failures.ts';
import { interning } from '../interning.ts';
import type { Database, Engine, EngineOptions, Tables } from './engine.ts';
import { openFile } from './sqlite-file.ts';

const RETRY_MS = 5;
const PATIENCE_MS = 1000;
/** Longer statements hold many rows, and seldom come twice. */
const LONGEST_KEPT_STATEMENT = 1000;

function forKysely(file: DatabaseSyncInstance): SqliteDatabase {
  const prepared = interning<SqliteStatement>();
  function prepare(text: string): SqliteStatement {
    const statement = file.prepare(text);
    return {
      reader: statement.columns().length > 0,
      all: (values) => statement.all(...values),
      run: (values) => statement.run(...values),
      iterate: (values) => statement.iterate(...values),
    };
  }
  return {
    close: () => file.close(),
    prepare: (text) => (text.length > LONGEST_KEPT_STATEMENT ? prepare(text) : prepared(text, () => prepare(text))),
  };
}

export async function openSqlite(location: string, options: EngineOptions): Promise<Engine> {
  async function whenNotBusy<T>(attempt: () => T | Promise<T>, signal?: AbortSignal): Promise<T> {
    for (const start = performance.now(); ; await sleep(RETRY_MS, undefined, { signal })) {
      try {
        return await attempt();
      } catch (error) {
        if (codeOf(error) !== 'database is locked') throw error;
        if (performance.now() - start > PATIENCE_MS) options.onWait();
      }
    }
  }

  const path = resolve(location);
  const file = openFile(path, options);
  // The journal mode is kept in the file.
  await whenNotBusy(() => file.exec(`${options.create ? 'pragma journal_mode = wal;' : ''} pragma synchronous = full`));
  const { ino } = statSync(path);
  const db = new Kysely<Tables>({ dialect: new SqliteDialect({ database: forKysely(file) }) });

  function transaction<T>(begin: string, work: (db: Database) => Promise<T>): Promise<T> {
    return db.connection().execute(async (connection) => {
      // SQLite would go on with the file that it has open, and confirm writes that no restart finds.
      if (statSync(path, { throwIfNoEntry: false })?.ino !== ino) throw new Failure('file-replaced');
      file.exec(begin);
      try {
        const result = await work(connection);
        file.exec('commit');
        return result;
      } finally {
        if (file.isTransaction) file.exec('rollback');
      }
    });
  }

  return {
    keyType: 'text',
    clock: "unixepoch('subsec') * 1000",
    hasTable: async (db, name) =>
      (await sql`select 1 from sqlite_master where name = ${name}`.execute(db)).rows.length > 0,
    read: (work) => whenNotBusy(() => transaction('begin', work)),
    write: (work, signal) => whenNotBusy(() => transaction('begin immediate', work), signal),
    async close() {
      // Leaves everything in the main file. If the file is in use, read-only or full, the log keeps it just as well.
      await sql`pragma wal_checkpoint(truncate)`.execute(db).catch(() => {});
      await db.destroy();
    },
  };
}
