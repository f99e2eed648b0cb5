import { Problem } from '../problems.ts';
import type { StoredProfile } from '../storage/change.ts';
import type { Edit, Target, Update } from '../storage/draft.ts';
import { type Cause, explained } from '../storage/failures.ts';
import type { ProfileWrite, Storage } from '../storage/storage.ts';
import { Follower, type Log, PAGE } from './follower.ts';
import type { ClaimOutcome, LeaseEdit } from './leases/lease-draft.ts';
import { LeaseStore } from './leases/lease-store.ts';
import { poll } from './poller.ts';
import type { Snapshot } from './snapshot.ts';
import { type Store, Writer } from './writer.ts';

export interface Health {
  /** That of the last change in the snapshot. */
  readonly revision: number;
  /** The time since the snapshot was last known to be current. */
  readonly ageSeconds: number;
  /** Why the last read of the database failed, if it did. */
  readonly readFailure: Cause | undefined;
  /** Why the last write failed, if it did. */
  readonly writeFailure: Cause | undefined;
  readonly failedWrites: ReadonlyMap<Cause, number>;
  readonly commits: number;
  readonly claimCounts: ReadonlyMap<ClaimOutcome, number>;
}

/** Stores edits of profiles, and shows them in memory. */
function profileStore(storage: Storage, follower: Follower): Store<ProfileWrite> {
  return async (group, signal) => {
    if (follower.lost) await follower.exclusively(() => follower.catchUp());
    const commit = await storage.update(group, signal);
    // The writes are durable, so nothing may say that they failed for good, or run them again.
    const shown = follower.exclusively(() => follower.showProfiles(commit));
    await shown.catch((cause) => {
      throw new Error('The write is stored, but cannot be read back.', { cause });
    });
    return { outcomes: commit.outcomes, hasStored: commit.changes.length > 0 };
  };
}

/** Keeps a snapshot in step with storage, and sends writes through storage into it. */
export class Registry {
  private readonly storage: Storage;
  private readonly follower: Follower;
  private readonly writer = new Writer();
  private readonly storeProfiles: Store<ProfileWrite>;
  private readonly leaseStore: LeaseStore;
  /** Two kinds to the writer, so that no renewal waits behind a queue of searches. */
  private readonly storeLeases: Record<'searching' | 'quick', Store<LeaseEdit<unknown>>> = {
    searching: (group, signal) => this.leaseStore.commit(group, signal),
    quick: (group, signal) => this.leaseStore.commit(group, signal),
  };
  private readonly stopped = new AbortController();
  private readFailure: Cause | undefined;
  private following: Promise<unknown> = Promise.resolve();

  private constructor(storage: Storage, log: Log) {
    this.storage = storage;
    this.follower = new Follower(storage, log, this.stopped.signal);
    this.storeProfiles = profileStore(storage, this.follower);
    this.leaseStore = new LeaseStore(storage, this.follower);
  }

  /** Loads everything, then follows the database until `close`. */
  static async open(storage: Storage, log: Log): Promise<Registry> {
    for (const warning of storage.warnings) log.warn(warning);
    const registry = new Registry(storage, log);
    try {
      await registry.follower.loadAfresh(PAGE.starting);
    } catch (error) {
      await storage.close();
      throw new Error(explained(error), { cause: error });
    }
    const stopped = registry.stopped.signal;
    function onPolled(failure?: Cause): void {
      registry.readFailure = failure;
    }
    const polling = poll(storage, registry.follower, { log, stopped, onPolled });
    registry.following = Promise.all([polling, registry.leaseStore.sweepUntil(stopped)]);
    return registry;
  }

  get snapshot(): Snapshot {
    return this.follower.snapshot;
  }

  /** When the snapshot was last known to be current, by `performance.now()`. */
  get currentAt(): number {
    return this.follower.currentAt;
  }

  /** Resolves once the snapshot has all that was committed before this call. After a failed poll it does not try. */
  async refresh(): Promise<void> {
    const detail =
      'This replica cannot read the database, so its claims may be out of date. Ask again, or ask another.';
    if (this.readFailure) throw new Problem('database-unavailable', detail);
    await this.follower.refresh().catch((cause) => {
      throw new Problem('database-unavailable', detail, {}, { cause });
    });
  }

  get health(): Health {
    const { follower, writer } = this;
    return {
      revision: follower.position.revision,
      ageSeconds: Math.round(performance.now() - follower.currentAt) / 1000,
      readFailure: this.readFailure,
      writeFailure: writer.failure,
      failedWrites: writer.failures,
      commits: writer.commits,
      claimCounts: this.leaseStore.claimCounts,
    };
  }

  etagOf(stored: StoredProfile): string {
    return this.storage.etagOf(stored);
  }

  /** From now on the old state stays, unless `hasRoom` holds all through a load of a new one. */
  limitLoads(hasRoom: () => boolean): void {
    this.follower.reloader.hasRoom = hasRoom;
  }

  /** Resolves once the change is committed and shows in the snapshot. */
  update(target: Target, edit: Edit): Promise<Update> {
    return this.writer.write(this.storeProfiles, { target, edit });
  }

  /** The same for claims and heartbeats. */
  updateLeases<Result>(kind: 'searching' | 'quick', edit: LeaseEdit<Result>): Promise<Result> {
    return this.writer.write(this.storeLeases[kind], edit);
  }

  async close(): Promise<void> {
    await this.writer.running;
    this.stopped.abort();
    await this.following;
    await this.storage.close();
  }
}
