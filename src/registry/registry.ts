import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { BaseLogger } from 'pino';
import { Problem } from '../problems.ts';
import {
  type Edit,
  type Position,
  START,
  type Storage,
  type StoredProfile,
  type Target,
  type Update,
} from '../storage/storage.ts';
import { queue } from './queue.ts';
import { Snapshot } from './snapshot.ts';

const POLL_MS = 200;
const WRITE_TIMEOUT_MS = 4000;
/** Changes per turn of the event loop: many before the server listens, few while requests wait. */
const PAGE = { starting: 1000, serving: 25 };

type Log = Pick<BaseLogger, 'info' | 'warn'>;

/** Keeps a snapshot in step with storage, and sends writes through storage into it. */
export class Registry {
  snapshot = new Snapshot();
  /** How far the snapshot has come. */
  position: Position = START;
  /** Whether the last attempt to read the database worked. */
  databaseUp = true;
  private currentAt = performance.now();
  private readonly storage: Storage;
  private readonly log: Log;
  private readonly writes = queue();
  private readonly catchUps = queue();
  private readonly stopped = new AbortController();
  private following: Promise<void> = Promise.resolve();

  private constructor(storage: Storage, log: Log) {
    this.storage = storage;
    this.log = log;
  }

  /** Loads everything, then follows the database until `close`. */
  static async open(storage: Storage, log: Log): Promise<Registry> {
    const registry = new Registry(storage, log);
    await registry.catchUp(PAGE.starting);
    registry.following = registry.follow();
    return registry;
  }

  /** The time since the snapshot was last known to be current. */
  get ageSeconds(): number {
    return Math.round(performance.now() - this.currentAt) / 1000;
  }

  etagOf(stored: StoredProfile): string {
    return this.storage.etagOf(stored);
  }

  /** Resolves once the change is committed and shows in the snapshot. */
  async update(target: Target, edit: Edit): Promise<Update> {
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(new Error(`No answer in ${WRITE_TIMEOUT_MS} ms.`)), WRITE_TIMEOUT_MS);
    try {
      return await new Promise((resolve, reject) => {
        deadline.signal.onabort = () => reject(deadline.signal.reason);
        // The database takes one writer at a time anyway. Waiting here leaves its connections free.
        this.writes(() => this.commit(target, edit, deadline.signal)).then(resolve, reject);
      });
    } catch (error) {
      if (error instanceof Problem) throw error;
      const detail = 'The database did not confirm the write, which may or may not be stored. Repeat it shortly.';
      throw new Problem('database-unavailable', detail, {}, { cause: error });
    } finally {
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    this.stopped.abort();
    await this.following;
    await this.writes(() => this.storage.close());
  }

  private async commit(target: Target, edit: Edit, signal: AbortSignal): Promise<Update> {
    // SQLite works synchronously, so without this a queue of writes would keep every read waiting until it is empty.
    await nextTurn();
    signal.throwIfAborted();
    const update = await this.storage.update(target, edit, signal);
    await this.catchUp(PAGE.serving);
    return update;
  }

  /** Loads what changed. The position moves with each page applied, so a failure halfway loses nothing. */
  private catchUp(pageSize: number): Promise<void> {
    return this.catchUps(async () => {
      let [snapshot, position] = [this.snapshot, this.position];
      for (; !this.stopped.signal.aborted; await nextTurn()) {
        const askedAt = performance.now();
        const page = await this.storage.changesAfter(position, pageSize);
        if (page === undefined) {
          // Reads go on from the old snapshot until the new one is whole.
          this.log.warn('The database has gone back to an earlier state, or far ahead. Loading it afresh.');
          [snapshot, position] = [new Snapshot(), START];
          continue;
        }
        for (const change of page.changes) snapshot.apply(change);
        position = page.position;
        const isCurrent = page.changes.length < pageSize;
        if (isCurrent) [this.snapshot, this.currentAt] = [snapshot, askedAt];
        if (snapshot === this.snapshot) this.position = position;
        if (isCurrent) return;
      }
    });
  }

  private async follow(): Promise<void> {
    const { signal } = this.stopped;
    while (await sleep(POLL_MS, true, { signal }).catch(() => false)) {
      try {
        await this.catchUp(PAGE.serving);
        if (!this.databaseUp) this.log.info('The database answers again.');
        this.databaseUp = true;
      } catch (error) {
        if (this.databaseUp) this.log.warn({ err: error }, 'Cannot read the database. Reads go on from memory.');
        this.databaseUp = false;
      }
    }
  }
}
