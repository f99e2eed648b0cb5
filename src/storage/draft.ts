/** The edits of one transaction. Each sees those before it, and one that is refused leaves no trace. */
import { urgent } from '../pacer.ts';
import { outputsOf, type Profile } from '../profile/profile.ts';
import { type Change, isStored, outputsIn, type StoredProfile } from './change.ts';
import type { Database, Engine } from './engines/engine.ts';
import type { Failure } from './failures.ts';
import { claimedOutputs } from './tables/leases.ts';
import { OutputIdTaken } from './tables/outputs.ts';
import { orThrow, type ProfileRows } from './tables/profiles.ts';

/** With `withClaim`, the edit is told the output of the host's living claim. */
export type Target = { readonly profileId: string; readonly withClaim?: boolean } | { readonly outputId: string };

/**
 * Given what is stored, returns what to store: a profile, or undefined to delete. It throws to refuse. It runs again
 * if its transaction has to.
 */
export type Edit = (current: StoredProfile | undefined, claimedId?: string) => Profile | undefined;

export interface Update {
  readonly change: Change;
  readonly created: boolean;
}

export type Outcome<Result = Update> = { readonly result: Result } | { readonly refusal: unknown };

export class Draft {
  /** The targets as the database has them. */
  readonly before = new Map<string, Change>();
  /** The last change of each profile. */
  readonly changes = new Map<string, Change>();
  /** The profiles that were deleted, even if they were then made anew. */
  readonly deleted: string[] = [];
  revision: number;
  /** The rows of the mode lists that the edits bring. */
  newRows = 0;
  private readonly unreadable = new Map<string, Failure>();
  /** From an output id to its profile's, or to undefined if it is known to be free. */
  private readonly holders = new Map<string, string | undefined>();
  private claimedIds = new Map<string, string>();
  private readonly db: Database;
  private readonly rows: ProfileRows;

  constructor(db: Database, rows: ProfileRows, revision: number) {
    this.db = db;
    this.rows = rows;
    this.revision = revision;
  }

  /** Reads all that the edits are about, in few statements. */
  async read(targets: readonly Target[], engine: Engine): Promise<void> {
    const withClaims = targets.flatMap((target) => ('profileId' in target && target.withClaim ? target.profileId : []));
    this.claimedIds = await claimedOutputs(this.db, engine, withClaims);
    await this.findHolders(targets.flatMap((target) => ('outputId' in target ? target.outputId : [])));
    const ids = targets.flatMap((target) => this.profileIdOf(target) ?? []);
    if (ids.length === 0) return;
    const rows = await this.db.selectFrom('profiles').selectAll().where('id', 'in', ids).execute();
    for (const [index, loaded] of (await this.rows.load(this.db, rows)).entries()) {
      const { id } = rows[index] as { id: string };
      if (loaded instanceof Error) this.unreadable.set(id, loaded);
      else this.before.set(id, loaded);
    }
    for (const change of this.before.values()) for (const { id } of outputsIn(change)) this.holders.set(id, change.id);
  }

  /** It throws only if the database fails. */
  async edit(target: Target, edit: Edit): Promise<Outcome> {
    let current: StoredProfile | undefined;
    let edited: Profile | undefined;
    try {
      current = this.current(target);
      edited = edit(current, current && this.claimedIds.get(current.id));
    } catch (refusal) {
      return { refusal };
    }
    const id = (edited ?? current)?.id;
    if (id === undefined) return { refusal: new Error('An edit must refuse to delete a profile that does not exist.') };

    const outputs = edited ? outputsOf(edited) : [];
    await this.findHolders(outputs.map((output) => output.id));
    for (const output of outputs) {
      const holder: string = this.holders.get(output.id) ?? id;
      if (holder !== id) return { refusal: new OutputIdTaken(output.id, id, holder) };
    }
    const old = outputsIn(current);
    for await (const list of urgent.each(new Set(outputs.map((output) => output.list)))) {
      await this.rows.lists.prepare(list);
      const shared = this.rows.lists.share(list);
      if (!old.some((output) => output.list === shared)) this.newRows += list.rowCount;
    }
    for (const output of old) this.holders.set(output.id, undefined);
    for (const output of outputs) this.holders.set(output.id, id);
    const change = { id, revision: ++this.revision, profile: edited && this.rows.asStored(edited) };
    this.changes.set(id, change);
    if (edited === undefined) this.deleted.push(id);
    return { result: { change, created: current === undefined } };
  }

  private profileIdOf(target: Target): string | undefined {
    return 'profileId' in target ? target.profileId : this.holders.get(target.outputId);
  }

  private current(target: Target): StoredProfile | undefined {
    const id = this.profileIdOf(target);
    if (id === undefined) return undefined;
    const found = this.changes.get(id) ?? this.before.get(id) ?? this.unreadable.get(id);
    const change = found && orThrow(found);
    return isStored(change) ? change : undefined;
  }

  private async findHolders(outputIds: readonly string[]): Promise<void> {
    const unknown = outputIds.filter((id) => !this.holders.has(id));
    if (unknown.length === 0) return;
    const rows = await this.db.selectFrom('outputs').select(['id', 'profile_id']).where('id', 'in', unknown).execute();
    for (const id of unknown) this.holders.set(id, undefined);
    for (const { id, profile_id } of rows) this.holders.set(id, profile_id);
  }
}
