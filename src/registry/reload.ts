import { ordinary } from '../pacer.ts';
import { type Change, isStored, outputsIn, type StoredProfile } from '../storage/change.ts';
import { type Cause, causeOf, Failure } from '../storage/failures.ts';
import type { Storage } from '../storage/storage.ts';
import { checkOutputCount } from '../storage/tables/outputs.ts';
import { type Position, START } from '../storage/tables/registry.ts';
import { Snapshot } from './snapshot.ts';

/** A load that failed in one of these ways is tried again after this many times as long as it took. */
const LOAD_REST = 4;
const SLOW_TO_FIND: readonly Cause[] = ['not-whole', 'insufficient-memory'];

interface Loaded {
  readonly snapshot: Snapshot;
  readonly position: Position;
  readonly currentAt: number;
}

/** The whole database. The snapshot has only what differs from memory, indexed, so that all is seen to fit. */
interface Difference extends Loaded {
  /** The other profiles. Their revisions are the database's, and their objects memory's. */
  readonly unchanged: Map<string, StoredProfile>;
}

/** Deletions come last, so that an output that has moved is never missing. */
async function applyTo(held: Snapshot, { unchanged, snapshot }: Difference): Promise<void> {
  const [changes, deletions]: [Change[], Change[]] = [snapshot.allProfiles(), []];
  for await (const stored of ordinary.each(held.allProfiles())) {
    const now = unchanged.get(stored.id);
    if (now === undefined && !snapshot.findProfile(stored.id)) deletions.push({ ...stored, profile: undefined });
    else if (now !== undefined && now !== stored) changes.push(now);
  }
  for await (const change of ordinary.each(changes.concat(deletions))) held.apply(change);
}

/** Loads every profile afresh, without holding twice what has not changed. */
export class Reloader {
  /** Whether memory allows a load to go on. The first load has no old state to keep, and no check. */
  hasRoom = (): boolean => true;
  private failed: { error: unknown; retryAt: number } | undefined;
  private readonly storage: Storage;
  private readonly stopped: AbortSignal;

  constructor(storage: Storage, stopped: AbortSignal) {
    this.storage = storage;
    this.stopped = stopped;
  }

  /** Gives `held`, brought up to date, or a snapshot to take its place if the two would share nothing. */
  async reload(held: Snapshot, pageSize: number): Promise<Loaded> {
    const startedAt = performance.now();
    if (this.failed && startedAt < this.failed.retryAt) throw this.failed.error;
    this.storage.recheckLists();
    try {
      let difference: Difference | undefined;
      while (!difference) difference = await this.readDifference(held, pageSize);
      if (difference.unchanged.size === 0) return difference;
      await applyTo(held, difference);
      return { ...difference, snapshot: held };
    } catch (error) {
      const rest = SLOW_TO_FIND.includes(causeOf(error)) ? LOAD_REST * (performance.now() - startedAt) : 0;
      this.failed = { error, retryAt: performance.now() + rest };
      throw error;
    }
  }

  /** Undefined if the database went back meanwhile. */
  private async readDifference(held: Snapshot, pageSize: number): Promise<Difference | undefined> {
    const { storage, hasRoom } = this;
    const [unchanged, snapshot] = [new Map<string, StoredProfile>(), new Snapshot(held.leases)];

    function take(change: Change): void {
      const known = held.findProfile(change.id);
      if (known && isStored(change) && storage.isSame(known.profile, change.profile)) {
        unchanged.set(change.id, known.revision === change.revision ? known : { ...change, profile: known.profile });
        snapshot.apply({ ...change, profile: undefined });
      } else {
        unchanged.delete(change.id);
        snapshot.apply(change);
        if (!hasRoom()) throw new Failure('insufficient-memory');
      }
    }

    for (let position = START; ; await ordinary.slice()) {
      this.stopped.throwIfAborted();
      const currentAt = performance.now();
      const page = await storage.changesAfter(position, pageSize, { counting: true });
      if (page === undefined) return undefined;
      for await (const change of ordinary.each(page.changes)) take(change);
      position = page.position;
      if (page.outputCount === undefined) continue;
      let outputCount = snapshot.outputCount;
      for await (const stored of ordinary.each(unchanged.values())) outputCount += outputsIn(stored).length;
      checkOutputCount(page.outputCount, outputCount);
      return { unchanged, snapshot, position, currentAt };
    }
  }
}
