import { createHash } from 'node:crypto';
import { urgent } from '../pacer.ts';
import { mapOutputs, type Profile } from '../profile/profile.ts';
import { type AuditCursor, auditStep, type Memory } from './audit.ts';
import { type PutOptions, putAll, readAll } from './bulk.ts';
import type { StoredProfile } from './change.ts';
import { allLeases, type ChangePage, changesAfter, type LeaseChanges, leasesAfter } from './change-feed.ts';
import { Draft, type Edit, type Outcome, type Target } from './draft.ts';
import type { Engine } from './engines/engine.ts';
import type { Lease } from './lease.ts';
import { endLeases, writeLeases } from './tables/leases.ts';
import { writeOutputs } from './tables/outputs.ts';
import { ProfileRows, writeProfiles } from './tables/profiles.ts';
import { advance, type Position, readHead } from './tables/registry.ts';
import type { Write } from './tables/writes.ts';

export interface ProfileWrite {
  readonly target: Target;
  readonly edit: Edit;
}

export interface Commit extends ChangePage {
  /** Where the database stood before. */
  readonly from: Position;
  /** Those of the first requests. Any others were not tried. */
  readonly outcomes: Outcome[];
  /** Whether a deletion took a claim or a heartbeat with it. */
  readonly endedLeases?: boolean;
}

/** The database while no other process can write to it. */
export interface Locked extends Pick<Storage, 'changesAfter'> {
  /** Undefined unless that is a short way, since others wait for the lock. */
  leasesAfter(position: Write | undefined): Promise<LeaseChanges | undefined>;
  /** `head` is the position that `leasesAfter` gave. Resolves to the new one. */
  writeLeases(head: Write, leases: readonly Lease[]): Promise<Write>;
}

/** A transaction takes no more edits once their lists have this many rows, since SQLite's flush holds the event loop. */
const ROWS_PER_COMMIT = 50_000;
const LEASE_WRITES_WHILE_LOCKED = 50;

/** Profiles and leases in a database. Every change to a profile takes the next number of a registry-wide revision. */
export class Storage {
  /** What was odd about the database when it was opened. */
  readonly warnings: readonly string[];
  private readonly engine: Engine;
  private readonly rows = new ProfileRows();
  private readonly etags = new WeakMap<StoredProfile, string>();

  constructor(engine: Engine, warnings: readonly string[]) {
    this.engine = engine;
    this.warnings = warnings;
  }

  /** The same profile, holding the one copy in memory of each of its lists. */
  share(profile: Profile): Profile {
    return mapOutputs(profile, (output) => ({ ...output, list: this.rows.lists.share(output.list) }));
  }

  /** Makes the next reader check each list in the database, as a new process would. */
  recheckLists(): void {
    this.rows.lists.markAllUnchecked();
  }

  /** Whether the two would be stored alike. */
  isSame(a: Profile, b: Profile): boolean {
    return this.rows.encode(a) === this.rows.encode(b);
  }

  /** The digest keeps a tag from meaning something else in a restored or re-imported database. */
  etagOf(stored: StoredProfile): string {
    let etag = this.etags.get(stored);
    if (etag === undefined) {
      const digest = createHash('sha256').update(this.rows.encode(stored.profile)).digest().toString('hex', 0, 4);
      etag = `"${stored.revision}-${digest}"`;
      this.etags.set(stored, etag);
    }
    return etag;
  }

  changesAfter(position: Position, limit: number, { counting = false } = {}): Promise<ChangePage | undefined> {
    return this.engine.read((db) => changesAfter(db, this.rows, position, limit, counting));
  }

  /** All leases, if the database does not know the position. */
  leasesAfter(position: Write | undefined): Promise<LeaseChanges> {
    return this.engine.read(async (db) => (await leasesAfter(db, this.engine, position)) ?? allLeases(db, this.engine));
  }

  audit(memory: Memory, position: Position, after: AuditCursor): Promise<AuditCursor> {
    return this.engine.read((db) => auditStep(db, this.rows, memory, position, after));
  }

  /** Visits the profiles of one moment, in id order. If the database is damaged it visits all it can, then fails. */
  async forEachProfile(visit: (profile: Profile) => Promise<void>): Promise<void> {
    const profiles: Profile[] = [];
    try {
      await this.engine.read((db) => readAll(db, this.rows, profiles));
    } finally {
      // Not within the transaction, which would last as long as the slowest visitor.
      for (const profile of profiles) await visit(profile);
    }
  }

  /** Runs edits in order, in one transaction. Once `signal` has aborted, no commit starts. */
  update(requests: readonly ProfileWrite[], signal?: AbortSignal): Promise<Commit> {
    return this.engine.write(async (db) => {
      const from = await readHead(db);
      const draft = new Draft(db, this.rows, from.revision);
      await draft.read(
        requests.map(({ target }) => target),
        this.engine,
      );
      const outcomes: Outcome[] = [];
      for await (const { target, edit } of urgent.each(requests)) {
        outcomes.push(await draft.edit(target, edit));
        if (draft.newRows >= ROWS_PER_COMMIT) break;
      }
      const changes = [...draft.changes.values()].sort((a, b) => a.revision - b.revision);
      if (changes.length === 0) return { from, position: from, changes, outcomes };
      await writeOutputs(db, this.rows, changes, draft.before);
      await writeProfiles(db, this.rows, changes);
      const position = await advance(db, from, draft.revision);
      const endedLeases = await endLeases(db, this.engine, draft.deleted);
      signal?.throwIfAborted();
      return { from, position, changes, outcomes, endedLeases };
    }, signal);
  }

  /** Runs `work` in one transaction, again if it has to. Once `signal` has aborted, no commit starts. */
  whileLocked<T>(work: (locked: Locked) => Promise<T>, signal: AbortSignal): Promise<T> {
    return this.engine.write(async (db) => {
      const result = await work({
        changesAfter: (position, limit) => changesAfter(db, this.rows, position, limit),
        leasesAfter: (position) => leasesAfter(db, this.engine, position, LEASE_WRITES_WHILE_LOCKED),
        writeLeases: (head, leases) => writeLeases(db, head, leases),
      });
      signal.throwIfAborted();
      return result;
    }, signal);
  }

  /** Stores profiles with distinct ids: all of them, or none. */
  putAll(profiles: readonly Profile[], options: PutOptions = {}): Promise<void> {
    return this.engine.write((db) => putAll(db, this.engine, this.rows, profiles, options));
  }

  close(): Promise<void> {
    return this.engine.close();
  }
}
