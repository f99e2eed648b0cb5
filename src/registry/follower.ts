import { setTimeout as sleep } from 'node:timers/promises';
import type { BaseLogger } from 'pino';
import { ordinary, urgent } from '../pacer.ts';
import { messageOf } from '../problems.ts';
import type { AuditCursor } from '../storage/audit.ts';
import type { ChangePage, LeaseChanges } from '../storage/change-feed.ts';
import { type Cause, causeOf, Failure } from '../storage/failures.ts';
import type { Lease } from '../storage/lease.ts';
import type { Commit, Storage } from '../storage/storage.ts';
import { type Position, START, samePosition } from '../storage/tables/registry.ts';
import type { Write } from '../storage/tables/writes.ts';
import { queue } from './queue.ts';
import { changesTo, type Load, readAll } from './reload.ts';
import { Snapshot } from './snapshot.ts';

const POLL_MS = 200;
/** Changes per read: fewer while requests wait, but more than a commit holds, or a busy writer would outrun it. */
const PAGE = { starting: 1000, serving: 300, locked: 1000 };
/** The audit rests this many times as long as it works, up to a limit unless it had to load everything. */
const AUDIT_REST = { times: 100, longestMs: 2000, afterLoadMs: 30_000 };
/** A load that failed in one of these ways is tried again after this many times as long as it took. */
const LOAD_REST = 4;
const SLOW_TO_FIND: readonly Cause[] = ['not-whole', 'insufficient-memory'];

export type Log = Pick<BaseLogger, 'info' | 'warn'>;

interface LeaseDecision {
  readonly leases: readonly Lease[];
}
type Decide<Decision> = (now: number) => Promise<Decision>;

/** Keeps a snapshot in step with storage. While the database is not whole, it keeps the last whole one. */
export class Follower {
  snapshot = new Snapshot();
  /** How far the snapshot has come. */
  position: Position = START;
  /** When the snapshot was last known to be current. */
  currentAt = performance.now();
  /** Why the last poll failed, if it did. */
  failure: Cause | undefined;
  /** Whether the snapshot can only be brought up to date by loading everything afresh. */
  lost = true;
  /** Throws if memory is too full to go on loading afresh. The first load has no old state to keep, and no check. */
  checkRoom = (): void => {};
  private leasePosition: Write | undefined;
  private audit: { after: AuditCursor; dueAt: number } = { after: { profile: '', list: '' }, dueAt: 0 };
  private failedLoad: { error: unknown; retryAt: number } | undefined;
  private readonly inTurn = queue();
  private readonly storage: Storage;
  private readonly log: Log;
  private readonly stopped: AbortSignal;

  constructor(storage: Storage, log: Log, stopped: AbortSignal) {
    this.storage = storage;
    this.log = log;
    this.stopped = stopped;
  }

  start(): Promise<void> {
    return this.loadAfresh(PAGE.starting);
  }

  catchUp(): Promise<void> {
    return this.inTurn(() => this.readNews());
  }

  /** Shows a commit of this process. Only if another process wrote before it does that take a read. */
  show({ from, changes, position, endedLeases }: Commit): Promise<void> {
    return this.inTurn(async () => {
      if (this.lost || endedLeases || !samePosition(from, this.position)) return this.readNews();
      for await (const change of urgent.each(changes)) this.snapshot.apply(change);
      this.position = position;
    });
  }

  /**
   * Stores and shows the leases that `decide` gives. It runs under the database's write lock, with the database's time
   * and a snapshot that has every earlier commit.
   */
  changeLeases<Decision extends LeaseDecision>(decide: Decide<Decision>, signal: AbortSignal): Promise<Decision> {
    return this.inTurn(async () => {
      for (;;) {
        signal.throwIfAborted();
        const decision = this.lost ? undefined : await this.decideIfNear(decide, signal);
        if (decision) return decision;
        // A long way is read without the lock, for which others wait.
        await this.readNews();
      }
    });
  }

  async follow(): Promise<void> {
    let logged: string | undefined;
    while (await sleep(POLL_MS, true, { signal: this.stopped }).catch(() => false)) {
      try {
        await this.inTurn(() => this.readNews().then(() => this.auditSome()));
        if (this.failure) this.log.info('The database can be read again.');
        [this.failure, logged] = [undefined, undefined];
      } catch (error) {
        const cause = causeOf(error);
        // Once one damaged profile is mended, the log must name the next.
        const finding = error instanceof Failure ? error.message : cause;
        if (this.stopped.aborted || finding === logged) continue;
        this.log.warn({ err: error, cause }, 'Cannot read the database. Reads go on from memory.');
        [this.failure, logged] = [cause, finding];
      }
    }
  }

  /** Undefined if memory is too far behind the database. */
  private async decideIfNear<Decision extends LeaseDecision>(
    decide: Decide<Decision>,
    signal: AbortSignal,
  ): Promise<Decision | undefined> {
    const stored = await this.storage.whileLocked(async (locked) => {
      const news =
        (await this.readPage(locked, PAGE.locked)) === 'last' && (await locked.leasesAfter(this.leasePosition));
      if (!news) return undefined;
      await this.showLeases(news);
      const decision = await decide(news.now);
      return { decision, position: await locked.writeLeases(news.position, decision.leases) };
    }, signal);
    if (stored === undefined) return undefined;
    for (const lease of stored.decision.leases) this.snapshot.setLease(lease);
    this.leasePosition = stored.position;
    return stored.decision;
  }

  private async readNews(): Promise<void> {
    try {
      if (!this.lost && (await this.readOn())) return;
    } catch (error) {
      // Whatever makes it whole again need not take a new revision.
      this.lost = causeOf(error) === 'not-whole';
      throw error;
    }
    if (!this.lost) this.log.warn('The database has gone back to an earlier state, or far ahead. Loading it afresh.');
    await this.loadAfresh(PAGE.serving);
  }

  /** Reads go on from the old state until all of the new one has been read. */
  private async loadAfresh(pageSize: number): Promise<void> {
    const startedAt = performance.now();
    if (this.failedLoad && startedAt < this.failedLoad.retryAt) throw this.failedLoad.error;
    this.lost = true;
    this.storage.recheckLists();
    try {
      // First, since that is quick to fail.
      await this.readLeases();
      const { changes, position, currentAt } = await this.readDifference(pageSize);
      for await (const change of ordinary.each(changes)) this.snapshot.apply(change);
      await this.readLeases();
      [this.position, this.currentAt, this.lost] = [position, currentAt, false];
    } catch (error) {
      const rest = SLOW_TO_FIND.includes(causeOf(error)) ? LOAD_REST * (performance.now() - startedAt) : 0;
      this.failedLoad = { error, retryAt: performance.now() + rest };
      throw error;
    }
  }

  /** A load that shares nothing with the snapshot takes its place, and so leaves no difference. */
  private async readDifference(pageSize: number): Promise<ChangePage & { currentAt: number }> {
    const { stopped, checkRoom } = this;
    let load: Load | undefined;
    while (!load) load = await readAll(this.storage, this.snapshot, { pageSize, stopped, checkRoom });
    const { position, currentAt, changed, unchanged } = load;
    if (unchanged.size > 0) return { changes: await changesTo(load, this.snapshot), position, currentAt };
    this.snapshot = changed;
    return { changes: [], position, currentAt };
  }

  /** False if the database does not know the position. */
  private async readOn(): Promise<boolean> {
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
    await this.showLeases(await this.storage.leasesAfter(this.leasePosition));
  }

  private async showLeases(news: LeaseChanges): Promise<void> {
    await this.snapshot.applyLeases(news);
    this.leasePosition = news.position;
  }

  private async auditSome(): Promise<void> {
    const startedAt = performance.now();
    if (startedAt < this.audit.dueAt) return;
    try {
      const after = await this.storage.audit(this.snapshot, this.position, this.audit.after);
      const now = performance.now();
      this.audit = { after, dueAt: now + Math.min(AUDIT_REST.times * (now - startedAt), AUDIT_REST.longestMs) };
    } catch (error) {
      if (causeOf(error) !== 'not-whole') throw error;
      this.log.warn(`The database differs from memory, and is loaded afresh. ${messageOf(error)}`);
      await this.loadAfresh(PAGE.serving);
      // A finding can outlast the load, as a damaged index does. It must not keep the replica loading.
      const now = performance.now();
      this.audit.dueAt = now + Math.max(AUDIT_REST.times * (now - startedAt), AUDIT_REST.afterLoadMs);
    }
  }
}
