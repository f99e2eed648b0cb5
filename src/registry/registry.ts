import type { StoredProfile } from '../storage/change.ts';
import type { Edit, Target, Update } from '../storage/draft.ts';
import { type Cause, explained, Failure } from '../storage/failures.ts';
import type { Storage } from '../storage/storage.ts';
import { Follower, type Log } from './follower.ts';
import type { Snapshot } from './snapshot.ts';
import { Writer } from './writer.ts';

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
}

/** Keeps a snapshot in step with storage, and sends writes through storage into it. */
export class Registry {
  private readonly storage: Storage;
  private readonly follower: Follower;
  private readonly writer: Writer;
  private readonly stopped = new AbortController();
  private following: Promise<void> = Promise.resolve();

  private constructor(storage: Storage, log: Log) {
    this.storage = storage;
    this.follower = new Follower(storage, log, this.stopped.signal);
    this.writer = new Writer(storage, this.follower);
  }

  /** Loads everything, then follows the database until `close`. */
  static async open(storage: Storage, log: Log): Promise<Registry> {
    for (const warning of storage.warnings) log.warn(warning);
    const registry = new Registry(storage, log);
    try {
      await registry.follower.start();
    } catch (error) {
      await storage.close();
      throw new Error(explained(error), { cause: error });
    }
    registry.following = registry.follower.follow();
    return registry;
  }

  get snapshot(): Snapshot {
    return this.follower.snapshot;
  }

  get health(): Health {
    const { follower, writer } = this;
    return {
      revision: follower.position.revision,
      ageSeconds: Math.round(performance.now() - follower.currentAt) / 1000,
      readFailure: follower.failure,
      writeFailure: writer.failure,
      failedWrites: writer.failures,
      commits: writer.commits,
    };
  }

  etagOf(stored: StoredProfile): string {
    return this.storage.etagOf(stored);
  }

  /** From now on the old state stays, unless `hasRoom` holds all through a load of a new one. */
  limitLoads(hasRoom: () => boolean): void {
    this.follower.checkRoom = () => {
      if (!hasRoom()) throw new Failure('insufficient-memory');
    };
  }

  /** Resolves once the change is committed and shows in the snapshot. */
  update(target: Target, edit: Edit): Promise<Update> {
    return this.writer.write({ target, edit });
  }

  async close(): Promise<void> {
    await this.writer.running;
    this.stopped.abort();
    await this.following;
    await this.storage.close();
  }
}
