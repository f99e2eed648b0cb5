import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Kysely, type SqliteDatabase, SqliteDialect, sql } from 'kysely';
import Libsql from 'libsql';
import type { Database, Engine, Tables } from './engine.ts';

const RETRY_MS = 5;

/** libsql aborts the whole process on a bound boolean or buffer, so every value passes through here. */
export function bindable(values: readonly unknown[]): readonly unknown[] {
  for (const value of values) {
    if (typeof value !== 'string' && typeof value !== 'number' && value !== null) {
      throw new TypeError(`Only strings, numbers and null can be bound, not a value of type ${typeof value}.`);
    }
  }
  return values;
}

function guarded(file: Libsql.Database): SqliteDatabase {
  return {
    close: () => file.close(),
    get inTransaction(): boolean {
      return file.inTransaction;
    },
    prepare(text) {
      const statement = file.prepare(text);
      return {
        reader: statement.reader,
        all: (values) => statement.all(bindable(values)),
        run: (values) => statement.run(bindable(values)),
        iterate: (values) => statement.iterate(bindable(values)),
      };
    },
  };
}

/** SQLite's own waiting would block the event loop, and with it every read. So its timeout is 0, and this waits. */
async function whenNotBusy<T>(attempt: () => T | Promise<T>, signal?: AbortSignal): Promise<T> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!String((error as { code?: unknown }).code).startsWith('SQLITE_BUSY')) throw error;
      await sleep(RETRY_MS, undefined, { signal });
    }
  }
}

export async function openSqlite(path: string, create: boolean): Promise<Engine> {
  // An absolute path, so that libsql takes no name for a URL or for memory.
  const absolute = resolve(path);
  if (!create && !existsSync(absolute)) throw new Error('There is no such file.');
  mkdirSync(dirname(absolute), { recursive: true });
  const file = new Libsql(absolute, { timeout: 0 });
  // The journal mode is kept in the file.
  await whenNotBusy(() => file.exec(`${create ? 'pragma journal_mode = wal;' : ''} pragma synchronous = full`));
  const { ino } = statSync(absolute);
  const db = new Kysely<Tables>({ dialect: new SqliteDialect({ database: guarded(file) }) });

  function transaction<T>(begin: string, work: (db: Database) => Promise<T>): Promise<T> {
    return db.connection().execute(async (connection) => {
      // SQLite would go on with the file that it has open, and confirm writes that no restart finds.
      if (statSync(absolute, { throwIfNoEntry: false })?.ino !== ino)
        throw new Error('The file has been removed or replaced.');
      file.exec(begin);
      try {
        const result = await work(connection);
        file.exec('commit');
        return result;
      } finally {
        if (file.inTransaction) file.exec('rollback');
      }
    });
  }

  return {
    keyType: 'text',
    hasTable: async (db, name) =>
      (await sql`select 1 from sqlite_master where name = ${name}`.execute(db)).rows.length > 0,
    read: (work) => whenNotBusy(() => transaction('begin', work)),
    write: (work, signal) => whenNotBusy(() => transaction('begin immediate', work), signal),
    async close() {
      // Leaves everything in the main file, unless another process is using the log.
      await db.connection().execute(async () => file.exec('pragma wal_checkpoint(truncate)'));
      await db.destroy();
    },
  };
}
