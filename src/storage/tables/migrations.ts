import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import type { Database, Engine } from '../engines/engine.ts';
import { Failure } from '../failures.ts';

/** Entry n takes a database from format n to format n + 1. A released entry never changes. */
const MIGRATIONS: readonly ((db: Database, engine: Engine) => Promise<void>)[] = [
  async (db, engine) => {
    const key = sql.raw(engine.keyType);
    const statements = [
      sql`create table registry (format integer primary key, revision bigint not null)`,
      sql`insert into registry values (0, 0)`,
      sql`create table writes (number bigint primary key, stamp text not null)`,
      sql`create table mode_lists (hash ${key} primary key, content text not null)`,
      sql`create table profiles (id ${key} primary key, revision bigint not null unique, document text)`,
      sql`create table outputs (id ${key} primary key, profile_id ${key} not null, list_hash ${key} not null)`,
      sql`create index outputs_by_profile on outputs (profile_id)`,
      sql`create index outputs_by_list on outputs (list_hash)`,
    ];
    for (const statement of statements) await statement.execute(db);
  },
  async (db, engine) => {
    const key = sql.raw(engine.keyType);
    const statements = [
      // A restore of format 1 over format 2 leaves these behind.
      sql`drop table if exists leases`,
      sql`drop table if exists lease_writes`,
      sql`create table leases (
        profile_id ${key} primary key, claim_id text, claim text, claimed_until bigint, alive_until bigint)`,
      sql`create table lease_writes (
        number bigint primary key, stamp text not null, profile_ids text not null, filled integer not null)`,
      sql`insert into lease_writes values (0, ${randomUUID()}, '[]', 0)`,
    ];
    for (const statement of statements) await statement.execute(db);
  },
  // Profiles and claims gain members, which an earlier release would ignore and then drop.
  async () => {},
];

export const FORMAT = MIGRATIONS.length;

export function refuseNewer(format: number): void {
  if (format <= FORMAT) return;
  throw new Failure(
    'newer-format',
    `It has format ${format}, from a newer modematch; this release reads up to ${FORMAT}. Upgrade modematch.`,
  );
}

async function formatOf(db: Database, engine: Engine): Promise<number> {
  if (!(await engine.hasTable(db, 'registry'))) return 0;
  const row = await db.selectFrom('registry').select('format').executeTakeFirst();
  // `readHead` refuses such a database, but only after an export has saved what is left.
  if (row === undefined) return FORMAT;
  refuseNewer(row.format);
  return row.format;
}

/**
 * Brings the database to today's format in one transaction, under the write lock: of processes that start
 * together, one migrates and the others find it done. Kysely's migrator gives SQLite neither.
 */
export async function migrate(engine: Engine, create: boolean): Promise<void> {
  const format = await engine.read((db) => formatOf(db, engine));
  if (format === 0 && !create) throw new Error('It holds no modematch registry.');
  // An export leaves its database as it is.
  if (format === FORMAT || !create) return;
  await engine.write(async (db) => {
    for (const migration of MIGRATIONS.slice(await formatOf(db, engine))) await migration(db, engine);
    await db.updateTable('registry').set({ format: FORMAT }).execute();
  });
}
