import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { BaseLogger } from 'pino';
import { messageOf } from '../problems.ts';
import type { AuditCursor } from '../storage/audit.ts';
import { type Cause, causeOf, Failure } from '../storage/failures.ts';
import { paced } from '../storage/pacing.ts';
import type { Commit, Storage } from '../storage/storage.ts';
import { checkOutputCount } from '../storage/tables/outputs.ts';
import { type Position, START, samePosition } from '../storage/tables/registry.ts';
import { queue } from './queue.ts';
import { Snapshot } from './snapshot.ts';

const POLL_MS = 200;
/** Changes per read: fewer while requests wait, but more than a commit holds, or a busy writer would outrun it. */
const PAGE = { starting: 1000, serving: 300 };
/** The audit rests this many times as long as it works, up to a limit unless it had to load everything. */
const AUDIT_REST = { times: 100, longestMs: 2000, afterLoadMs: 30_000 };
/** A load that failed is tried again after this many times as long as it took. */
const LOAD_REST = 4;

export type Log = Pick<BaseLogger, 'info' | 'warn'>;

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
  show({ from, changes, position }: Commit): Promise<void> {
    return this.inTurn(async () => {
      if (this.lost || !samePosition(from, this.position)) return this.readNews();
      for await (const change of paced(changes)) this.snapshot.apply(change);
      this.position = position;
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

  private async readNews(): Promise<void> {
    try {
      if (!this.lost && (await this.readInto(this.snapshot, this.position, PAGE.serving))) return;
    } catch (error) {
      // Whatever makes it whole again need not take a new revision.
      this.lost = causeOf(error) === 'not-whole';
      throw error;
    }
    if (!this.lost) this.log.warn('The database has gone back to an earlier state, or far ahead. Loading it afresh.');
    await this.loadAfresh(PAGE.serving);
  }

  /** Reads go on from the old snapshot until the new one is whole. */
  private async loadAfresh(pageSize: number): Promise<void> {
    const startedAt = performance.now();
    if (this.failedLoad && startedAt < this.failedLoad.retryAt) throw this.failedLoad.error;
    this.lost = true;
    this.storage.forgetLists();
    try {
      while (!(await this.readInto(new Snapshot(), START, pageSize)));
      this.lost = false;
    } catch (error) {
      const rest = causeOf(error) === 'not-whole' ? LOAD_REST * (performance.now() - startedAt) : 0;
      this.failedLoad = { error, retryAt: performance.now() + rest };
      throw error;
    }
  }

  /** False if the database does not know the position. That moves with each page, so a failure halfway loses nothing. */
  private async readInto(snapshot: Snapshot, from: Position, pageSize: number): Promise<boolean> {
    for (let position = from; ; await nextTurn()) {
      this.stopped.throwIfAborted();
      const askedAt = performance.now();
      const page = await this.storage.changesAfter(position, pageSize, { counting: snapshot !== this.snapshot });
      if (page === undefined) return false;
      for await (const change of paced(page.changes)) snapshot.apply(change);
      if (page.outputCount !== undefined) checkOutputCount(page.outputCount, snapshot.outputCount);
      position = page.position;
      const isCurrent = page.changes.length < pageSize;
      if (isCurrent) [this.snapshot, this.currentAt] = [snapshot, askedAt];
      if (snapshot === this.snapshot) this.position = position;
      if (isCurrent) return true;
    }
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
