import { createHash } from 'node:crypto';
import type { ModeList } from '../modes/mode-list.ts';
import { mapOutputs, type Profile } from '../profile/profile.ts';
import { chunks } from './chunks.ts';
import type { Database, Engine, Tables } from './engine.ts';
import { currentRevision } from './migrations.ts';
import { encodeProfile, listHashes, type ProfileRecord, profileDecoder } from './profile-record.ts';
import { SharedLists } from './shared-lists.ts';
import { type Change, writeChanges } from './write-changes.ts';
import { lastWrite, remembers, type Write } from './write-log.ts';

export interface StoredProfile extends Change {
  readonly profile: Profile;
}

/** How far a reader has come. */
export interface Position {
  /** That of the last change that it has. */
  readonly revision: number;
  /** The database's newest write when it last looked. */
  readonly write?: Write;
}

export const START: Position = { revision: 0 };

export interface ChangePage {
  readonly changes: Change[];
  /** Where the reader stands once it has applied them. */
  readonly position: Position;
}

export type Target = { readonly profileId: string } | { readonly outputId: string };

/** Given what is stored, returns what to store: a profile, or undefined to delete. It throws to refuse. */
export type Edit = (current: StoredProfile | undefined) => Profile | undefined;

export interface Update {
  readonly change: Change;
  readonly created: boolean;
}

const EXPORT_PAGE = 500;

export function isStored(change: Change | undefined): change is StoredProfile {
  return change?.profile !== undefined;
}

/** Profiles in a database. Every change to one takes the next number of a registry-wide revision. */
export class Storage {
  private readonly engine: Engine;
  private readonly lists = new SharedLists();
  private readonly decode = profileDecoder();

  constructor(engine: Engine) {
    this.engine = engine;
  }

  /** The same profile, holding the one copy in memory of each of its lists. */
  share(profile: Profile): Profile {
    return mapOutputs(profile, (output) => ({ ...output, list: this.lists.share(output.list) }));
  }

  /** The digest keeps a tag from meaning something else in a restored or re-imported database. */
  etagOf({ revision, profile }: StoredProfile): string {
    const document = encodeProfile(profile, (list) => this.lists.hashOf(list));
    return `"${revision}-${createHash('sha256').update(document).digest('hex').slice(0, 8)}"`;
  }

  /**
   * Up to `limit` changes, oldest first. Only the newest change of each profile is kept. Undefined if the database
   * does not know the position, as after a restore from backup.
   */
  changesAfter(position: Position, limit: number): Promise<ChangePage | undefined> {
    return this.engine.read(async (db) => {
      const head = await currentRevision(db);
      if (position.write && !(await remembers(db, position.write))) return undefined;
      if (head === position.revision) return { changes: [], position };
      const newer = db.selectFrom('profiles').selectAll().where('revision', '>', position.revision);
      const changes = await this.load(db, await newer.orderBy('revision').limit(limit).execute());
      return { changes, position: { revision: changes.at(-1)?.revision ?? head, write: await lastWrite(db) } };
    });
  }

  /** Visits the profiles of one moment, in id order. */
  forEachProfile(visit: (profile: Profile) => Promise<void>): Promise<void> {
    return this.engine.read(async (db) => {
      const stored = db.selectFrom('profiles').selectAll().where('document', 'is not', null).orderBy('id');
      for (let after: string | undefined = ''; after !== undefined; ) {
        const page = await this.load(db, await stored.where('id', '>', after).limit(EXPORT_PAGE).execute());
        for (const { profile } of page.filter(isStored)) await visit(profile);
        after = page.at(-1)?.id;
      }
    });
  }

  /** Reads, edits and writes one profile in one transaction. Once `signal` has aborted, no commit starts. */
  update(target: Target, edit: Edit, signal?: AbortSignal): Promise<Update> {
    return this.engine.write(async (db) => {
      const revision = (await currentRevision(db)) + 1;
      const id =
        'profileId' in target
          ? target.profileId
          : db.selectFrom('outputs').select('profile_id').where('id', '=', target.outputId);
      const [found] = await this.load(db, await db.selectFrom('profiles').selectAll().where('id', '=', id).execute());
      const current = isStored(found) ? found : undefined;
      const edited = edit(current);
      const subject = edited ?? current;
      if (subject === undefined) throw new Error('An edit must refuse to delete a profile that does not exist.');
      const change = { id: subject.id, revision, profile: edited && this.share(edited) };
      await writeChanges(db, [change], this.lists);
      signal?.throwIfAborted();
      return { change, created: current === undefined };
    }, signal);
  }

  /** Stores profiles with distinct ids: all of them, or none. */
  putAll(profiles: readonly Profile[], onProgress?: (written: number) => void): Promise<void> {
    return this.engine.write(async (db) => {
      const first = (await currentRevision(db)) + 1;
      const changes = profiles.map((profile, index) => ({ id: profile.id, revision: first + index, profile }));
      await writeChanges(db, changes, this.lists, onProgress);
    });
  }

  close(): Promise<void> {
    return this.engine.close();
  }

  private async load(db: Database, rows: readonly Tables['profiles'][]): Promise<Change[]> {
    const records = rows.map(({ document }) =>
      document === null ? undefined : (JSON.parse(document) as ProfileRecord),
    );
    const lists = new Map<string, ModeList>();
    const missing: string[] = [];
    for (const hash of new Set(records.flatMap((record) => (record ? listHashes(record) : [])))) {
      const list = this.lists.find(hash);
      if (list) lists.set(hash, list);
      else missing.push(hash);
    }
    for (const hashes of chunks(missing)) {
      const stored = await db.selectFrom('mode_lists').selectAll().where('hash', 'in', hashes).execute();
      for (const { hash, content } of stored) lists.set(hash, this.lists.load(hash, content));
    }
    return rows.map(({ id, revision }, index) => {
      const record = records[index];
      return { id, revision: Number(revision), profile: record && this.decode(id, record, lists) };
    });
  }
}
