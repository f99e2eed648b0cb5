import { createHash } from 'node:crypto';
import { mapOutputs, type Profile } from '../profile/profile.ts';
import { type AuditCursor, auditStep, type Memory } from './audit.ts';
import { forEachProfile, type PutOptions, putAll } from './bulk.ts';
import type { Change, StoredProfile } from './change.ts';
import { Draft, type Edit, type Outcome, type Target } from './draft.ts';
import type { Engine } from './engines/engine.ts';
import { paced } from './pacing.ts';
import { countOutputs, writeOutputs } from './tables/outputs.ts';
import { orThrow, ProfileRows, writeProfiles } from './tables/profiles.ts';
import { advance, type Position, readHead, samePosition } from './tables/registry.ts';
import { remembers } from './tables/writes.ts';

export interface ChangePage {
  readonly changes: Change[];
  /** Where the reader stands once it has applied them. */
  readonly position: Position;
  /** All the outputs of the database: on the last page, for a reader that is `counting`. */
  readonly outputCount?: number;
}

export interface Request {
  readonly target: Target;
  readonly edit: Edit;
}

export interface Commit extends ChangePage {
  /** Where the database stood before. */
  readonly from: Position;
  /** Those of the first requests. Any others were not tried. */
  readonly outcomes: Outcome[];
}

/** A transaction takes no more edits once their lists have this many rows, since SQLite's flush holds the event loop. */
const ROWS_PER_COMMIT = 50_000;

/** Profiles in a database. Every change to one takes the next number of a registry-wide revision. */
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
  doubtLists(): void {
    this.rows.lists.doubtAll();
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

  /**
   * Up to `limit` changes, oldest first. Only the newest change of each profile is kept. Undefined if the database
   * does not know the position, as after a restore from backup.
   */
  changesAfter(position: Position, limit: number, { counting = false } = {}): Promise<ChangePage | undefined> {
    return this.engine.read(async (db) => {
      const head = await readHead(db);
      if (samePosition(head, position) && !counting) return { changes: [], position };
      if (head.revision < position.revision) return undefined;
      if (position.write && !(await remembers(db, position.write))) return undefined;
      const newer = db.selectFrom('profiles').selectAll().where('revision', '>', position.revision);
      const changes = (await this.rows.load(db, await newer.orderBy('revision').limit(limit).execute())).map(orThrow);
      return {
        changes,
        position: { revision: changes.at(-1)?.revision ?? position.revision, write: head.write },
        outputCount: counting && changes.length < limit ? await countOutputs(db) : undefined,
      };
    });
  }

  audit(memory: Memory, position: Position, after: AuditCursor): Promise<AuditCursor> {
    return this.engine.read((db) => auditStep(db, this.rows, memory, position, after));
  }

  /** Visits the profiles of one moment, in id order. If the database is damaged it visits all it can, then fails. */
  forEachProfile(visit: (profile: Profile) => Promise<void>): Promise<void> {
    return this.engine.read((db) => forEachProfile(db, this.rows, visit));
  }

  /** Runs edits in order, in one transaction. Once `signal` has aborted, no commit starts. */
  update(requests: readonly Request[], signal?: AbortSignal): Promise<Commit> {
    return this.engine.write(async (db) => {
      const from = await readHead(db);
      const draft = new Draft(db, this.rows, from.revision);
      await draft.read(requests.map(({ target }) => target));
      const outcomes: Outcome[] = [];
      for await (const { target, edit } of paced(requests)) {
        outcomes.push(await draft.edit(target, edit));
        if (draft.newRows >= ROWS_PER_COMMIT) break;
      }
      const changes = [...draft.changes.values()].sort((a, b) => a.revision - b.revision);
      if (changes.length === 0) return { from, position: from, changes, outcomes };
      await writeOutputs(db, this.rows, changes, draft.before);
      await writeProfiles(db, this.rows, changes);
      const position = await advance(db, from, draft.revision);
      signal?.throwIfAborted();
      return { from, position, changes, outcomes };
    }, signal);
  }

  /** Stores profiles with distinct ids: all of them, or none. */
  putAll(profiles: readonly Profile[], options: PutOptions = {}): Promise<void> {
    return this.engine.write((db) => putAll(db, this.rows, profiles, options));
  }

  close(): Promise<void> {
    return this.engine.close();
  }
}
