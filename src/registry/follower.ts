import type { BaseLogger } from 'pino';
import { ordinary, urgent } from '../pacer.ts';
import type { LeaseChanges } from '../storage/change-feed.ts';
import { causeOf } from '../storage/failures.ts';
import type { Lease } from '../storage/lease.ts';
import type { Commit, Locked, Storage } from '../storage/storage.ts';
import { type Position, START, samePosition } from '../storage/tables/registry.ts';
import type { Write } from '../storage/tables/writes.ts';
import { Reloader } from './reload.ts';
import { Snapshot } from './snapshot.ts';

/** Changes per read: fewer while requests wait, but more than a commit holds, or a busy writer would outrun it. */
export const PAGE = { starting: 1000, serving: 300, locked: 1000 };

export type Log = Pick<BaseLogger, 'info' | 'warn'>;

/**
 * Brings a snapshot up to date with storage. While the database is not whole, it keeps the last whole one. Call its
 * methods within `exclusively`.
 */
export class Follower {
  snapshot = new Snapshot();
  /** How far the snapshot has come. */
  position: Position = START;
  /** When the snapshot was last known to be current. */
  currentAt = performance.now();
  /** Whether the snapshot can only be brought up to date by loading everything afresh. */
  lost = true;
  readonly reloader: Reloader;
  private leasePosition: Write | undefined;
  private lastJob: Promise<unknown> = Promise.resolve();
  private nextRefresh: Promise<void> | undefined;
  private readonly storage: Storage;
  private readonly log: Log;
  private readonly stopped: AbortSignal;

  constructor(storage: Storage, log: Log, stopped: AbortSignal) {
    this.storage = storage;
    this.log = log;
    this.stopped = stopped;
    this.reloader = new Reloader(storage, stopped);
  }

  /** Runs a job once all earlier ones have ended, however they ended. */
  exclusively<T>(job: () => Promise<T>): Promise<T> {
    const result = this.lastJob.then(job);
    this.lastJob = result.catch(() => {});
    return result;
  }

  /** Catches up by a read that starts after this call. Callers share it, and need no `exclusively`. */
  refresh(): Promise<void> {
    this.nextRefresh ??= this.exclusively(() => {
      this.nextRefresh = undefined;
      return this.catchUp();
    });
    return this.nextRefresh;
  }

  async catchUp(): Promise<void> {
    try {
      if (!this.lost && (await this.readPages())) return;
    } catch (error) {
      // Whatever makes it whole again need not take a new revision.
      this.lost = causeOf(error) === 'not-whole';
      throw error;
    }
    if (!this.lost) this.log.warn('The database has gone back to an earlier state, or far ahead. Loading it afresh.');
    await this.loadAfresh();
  }

  /** Undefined if that is a long way, which is better read without the lock. */
  async catchUpUnderLock(locked: Locked): Promise<LeaseChanges | undefined> {
    if ((await this.readPage(locked, PAGE.locked)) !== 'last') return undefined;
    const changes = await locked.leasesAfter(this.leasePosition);
    if (changes === undefined) return undefined;
    await this.applyLeases(changes);
    this.currentAt = changes.readAt;
    return changes;
  }

  /** Reads go on from the old state until all of the new one has been read. */
  async loadAfresh(pageSize = PAGE.serving): Promise<void> {
    this.lost = true;
    // First, since that is quick to fail.
    await this.readLeases();
    const { snapshot, position, currentAt } = await this.reloader.reload(this.snapshot, pageSize);
    this.snapshot = snapshot;
    await this.readLeases();
    [this.position, this.currentAt, this.lost] = [position, currentAt, false];
  }

  /** Shows a commit of this process. Only if another process wrote before it does that take a read. */
  async showProfiles({ from, changes, position, endedLeases }: Commit): Promise<void> {
    if (this.lost || endedLeases || !samePosition(from, this.position)) return this.catchUp();
    for await (const change of urgent.each(changes)) this.snapshot.apply(change);
    this.position = position;
  }

  /** The same for a commit that began with `catchUpUnderLock`. */
  showLeases(leases: Iterable<Lease>, position: Write): void {
    for (const lease of leases) this.snapshot.setLease(lease);
    this.leasePosition = position;
  }

  /** False if the database does not know the position. */
  private async readPages(): Promise<boolean> {
    for (; ; await ordinary.slice()) {
      this.stopped.throwIfAborted();
      const askedAt = performance.now();
      const page = await this.readPage(this.storage, PAGE.serving);
      if (page === 'unknown') return false;
      if (page === 'full') continue;
      await this.readLeases();
      this.currentAt = askedAt;
      return true;
    }
  }

  /** The position moves with each page, so a failure halfway loses nothing. */
  private async readPage(feed: Pick<Storage, 'changesAfter'>, size: number): Promise<'unknown' | 'full' | 'last'> {
    const page = await feed.changesAfter(this.position, size);
    if (page === undefined) return 'unknown';
    for await (const change of urgent.each(page.changes)) this.snapshot.apply(change);
    this.position = page.position;
    return page.changes.length === size ? 'full' : 'last';
  }

  private async readLeases(): Promise<void> {
    await this.applyLeases(await this.storage.leasesAfter(this.leasePosition));
  }

  private async applyLeases(changes: LeaseChanges): Promise<void> {
    await this.snapshot.applyLeases(changes);
    this.leasePosition = changes.position;
  }
}
