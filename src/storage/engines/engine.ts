import type { Kysely } from 'kysely';

/** The tables of today's format. PostgreSQL returns a bigint as a string. */
export interface Tables {
  /** One row. */
  registry: { format: number; revision: number | string };
  /** A deleted profile keeps its row, with no document, so that other processes learn of the deletion. */
  profiles: { id: string; revision: number | string; document: string | null };
  /** Keeps output ids unique, and tells which lists are in use. */
  outputs: { id: string; profile_id: string; list_hash: string };
  writes: { number: number | string; stamp: string };
  mode_lists: { hash: string; content: string };
  /** A row for each host that has a claim or has sent a heartbeat, so that no host can have two claims. */
  leases: {
    profile_id: string;
    claim_id: string | null;
    claim: string | null;
    claimed_until: number | string | null;
    alive_until: number | string | null;
  };
  /** The hosts whose leases each recent commit changed, and whether `leases` had any row after it. */
  lease_writes: { number: number | string; stamp: string; profile_ids: string; filled: number };
}

export type Database = Kysely<Tables>;

export interface EngineOptions {
  /** Whether a missing registry is made, and one of an earlier format migrated. */
  readonly create: boolean;
  warn(message: string): void;
  /** Called again and again, once another process has kept this one waiting for a second. */
  onWait(): void;
}

/** What differs between SQLite and PostgreSQL. */
export interface Engine {
  /** The SQL type of a key that sorts by its bytes. */
  readonly keyType: string;
  /** The SQL for the database's clock, in milliseconds since 1970. */
  readonly clock: string;
  hasTable(db: Database, name: string): Promise<boolean>;
  /** Runs `work` on one unchanging state of the database. */
  read<T>(work: (db: Database) => Promise<T>): Promise<T>;
  /**
   * Runs `work` in a transaction while no other process writes, so transactions commit in the order in which
   * they start. It waits for the lock until `signal` aborts, or for ever without one.
   */
  write<T>(work: (db: Database) => Promise<T>, signal?: AbortSignal): Promise<T>;
  close(): Promise<void>;
}

/** By default the rows of one statement: far below both engines' limits on bound values. */
export function* chunks<T>(items: readonly T[], size = 500): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
