/** The table `profiles`. */

import { ModeList } from '../../modes/mode-list.ts';
import { urgent } from '../../pacer.ts';
import { messageOf } from '../../problems.ts';
import type { Profile } from '../../profile/profile.ts';
import type { Change } from '../change.ts';
import { ListPool } from '../columns/list-pool.ts';
import { encodeProfile, listHashes, type ProfileRecord, profileDecoder } from '../columns/profile-document.ts';
import type { Database, Tables } from '../engines/engine.ts';
import { damaged, type Failure } from '../failures.ts';
import { readLists } from './mode-lists.ts';

type Row = Tables['profiles'];

const NO_MODES = new ModeList([], [], []);

export const CHANGED_LIST = 'a mode list is missing, or does not match the SHA-256 under which it is stored';

function hashesIn({ document }: Row): string[] {
  try {
    return document === null ? [] : listHashes(JSON.parse(document));
  } catch {
    // Decoding the row reports it.
    return [];
  }
}

export class ProfileRows {
  readonly lists = new ListPool();
  private readonly decode = profileDecoder();

  encode(profile: Profile): string {
    return encodeProfile(profile, (list) => this.lists.hashOf(list));
  }

  /** For each row its change or, if it cannot be read, the failure that names it. */
  async load(db: Database, rows: readonly Row[]): Promise<(Change | Failure)[]> {
    const hashes: string[] = [];
    for await (const row of urgent.each(rows)) hashes.push(...hashesIn(row));
    const lists = await readLists(db, hashes, this.lists);
    const loaded: (Change | Failure)[] = [];
    for await (const row of urgent.each(rows)) loaded.push(this.read(row, (hash) => lists.get(hash)));
    return loaded;
  }

  /** The same with an empty list for each output, which spares reading the real ones. */
  withoutModes(row: Row): Change | Failure {
    return this.read(row, () => NO_MODES);
  }

  /** The profile as a reader of its row gets it, with the one copy in memory of each list. */
  asStored(profile: Profile): Profile {
    const document = encodeProfile(profile, (list) => this.lists.hashOf(this.lists.share(list)));
    return this.decode(profile.id, JSON.parse(document), (hash) => this.lists.find(hash) as ModeList);
  }

  private read({ id, revision, document }: Row, find: (hash: string) => ModeList | undefined): Change | Failure {
    function listOf(hash: string): ModeList {
      const list = find(hash);
      if (list === undefined) throw new Error(CHANGED_LIST);
      return list;
    }
    try {
      const profile = document === null ? undefined : this.decode(id, JSON.parse(document) as ProfileRecord, listOf);
      return { id, revision: Number(revision), profile };
    } catch (error) {
      return damaged(id, messageOf(error).replace(/\.$/, ''));
    }
  }
}

export function orThrow(loaded: Change | Failure): Change {
  if (loaded instanceof Error) throw loaded;
  return loaded;
}

/** Writes changes to distinct ids. */
export async function writeProfiles(db: Database, rows: ProfileRows, changes: readonly Change[]): Promise<void> {
  await db
    .insertInto('profiles')
    .values(
      changes.map(({ id, revision, profile }) => ({ id, revision, document: profile ? rows.encode(profile) : null })),
    )
    .onConflict((conflict) =>
      conflict
        .column('id')
        .doUpdateSet(({ ref }) => ({ revision: ref('excluded.revision'), document: ref('excluded.document') })),
    )
    .execute();
}
