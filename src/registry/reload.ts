/** Loading everything afresh, without holding twice what has not changed. */
import { ordinary } from '../pacer.ts';
import { type Change, isStored, outputsIn, type StoredProfile } from '../storage/change.ts';
import type { Storage } from '../storage/storage.ts';
import { checkOutputCount } from '../storage/tables/outputs.ts';
import { type Position, START } from '../storage/tables/registry.ts';
import { Snapshot } from './snapshot.ts';

/** The whole database at one position, told apart by whether memory has it already. */
export interface Load {
  /** Their revisions are the database's, and their profiles memory's. */
  readonly unchanged: Map<string, StoredProfile>;
  /** All other profiles. They are indexed too, so that memory is seen to hold all that they need. */
  readonly changed: Snapshot;
  readonly position: Position;
  readonly currentAt: number;
}

export interface LoadOptions {
  readonly pageSize: number;
  readonly stopped: AbortSignal;
  /** Throws if memory is too full to go on. */
  checkRoom(): void;
}

/** Undefined if the database went back meanwhile. */
export async function readAll(storage: Storage, held: Snapshot, options: LoadOptions): Promise<Load | undefined> {
  const [unchanged, changed] = [new Map<string, StoredProfile>(), new Snapshot(held.leases)];

  function take(change: Change): void {
    const known = held.findProfile(change.id);
    if (known && isStored(change) && storage.isSame(known.profile, change.profile)) {
      unchanged.set(change.id, known.revision === change.revision ? known : { ...change, profile: known.profile });
      changed.apply({ ...change, profile: undefined });
    } else {
      unchanged.delete(change.id);
      changed.apply(change);
      options.checkRoom();
    }
  }

  for (let position = START; ; await ordinary.slice()) {
    options.stopped.throwIfAborted();
    const currentAt = performance.now();
    const page = await storage.changesAfter(position, options.pageSize, { counting: true });
    if (page === undefined) return undefined;
    for await (const change of ordinary.each(page.changes)) take(change);
    position = page.position;
    if (page.outputCount === undefined) continue;
    let outputCount = changed.outputCount;
    for await (const stored of ordinary.each(unchanged.values())) outputCount += outputsIn(stored).length;
    checkOutputCount(page.outputCount, outputCount);
    return { unchanged, changed, position, currentAt };
  }
}

/** What turns `held` into the load. Deletions come last, so that an output that has moved is never missing. */
export async function changesTo({ unchanged, changed }: Load, held: Snapshot): Promise<Change[]> {
  const [changes, deletions]: [Change[], Change[]] = [changed.allProfiles(), []];
  for await (const stored of ordinary.each(held.allProfiles())) {
    const now = unchanged.get(stored.id);
    if (now === undefined && !changed.findProfile(stored.id)) deletions.push({ ...stored, profile: undefined });
    else if (now !== undefined && now !== stored) changes.push(now);
  }
  return changes.concat(deletions);
}
