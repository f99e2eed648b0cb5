import { setImmediate as nextTurn } from 'node:timers/promises';
import { ordinary } from '../pacer.ts';
import { Problem } from '../problems.ts';
import type { Outcome } from '../storage/draft.ts';
import { CAUSE_NAMES, CAUSES, type Cause, causeOf, Failure } from '../storage/failures.ts';

export const WRITE_TIMEOUT_MS = 4000;
export const LARGEST_GROUP = 256;
const GATHERING_TURNS = 4;
/** One write can bring these on its whole group, and with them nothing was stored. */
const CAUSED_BY_ONE: readonly Cause[] = ['encoding', 'disk-full'];

export interface Committed {
  /** Those of the first requests. Any others were not tried. */
  readonly outcomes: readonly Outcome<unknown>[];
  readonly hasStored: boolean;
}

/** Takes one sort of write: runs a group in one transaction, and resolves once that shows in memory. */
export type Store<Request> = (group: readonly Request[], signal: AbortSignal) => Promise<Committed>;

interface Pending {
  readonly request: never;
  readonly dueAt: number;
  readonly store: Store<never>;
  confirm(result: unknown): void;
  refuse(refusal: unknown): void;
}

function problemOf(error: unknown): Problem {
  const cause = causeOf(error);
  const reason = cause === 'encoding' ? 'text-not-storable' : 'database-unavailable';
  return new Problem(reason, CAUSES[cause].detail, {}, { cause: error });
}

/**
 * Runs one transaction at a time. The writes for one store that arrive meanwhile share the next, and with it one flush.
 * A write that waits too long while transactions finish has met a busy server. If none finishes, the database is down.
 */
export class Writer {
  /** Why the last write failed, until one is stored. A refusal, as by a precondition, is neither. */
  failure: Cause | undefined;
  readonly failures = new Map(CAUSE_NAMES.map((cause) => [cause, 0]));
  commits = 0;
  /** Resolves once no write is under way. */
  running: Promise<void> | undefined;
  private readonly waiting = new Set<Pending>();
  private stalled = new AbortController();

  write<Request, Result>(store: Store<Request>, request: Request): Promise<Result> {
    return new Promise<Result>((confirm, refuse) => {
      const dueAt = performance.now() + WRITE_TIMEOUT_MS;
      this.waiting.add({ store, request: request as never, dueAt, confirm, refuse });
      this.running ??= this.run();
    });
  }

  private async run(): Promise<void> {
    const stallTimer = setInterval(() => this.failAll(), WRITE_TIMEOUT_MS);
    let last: Store<never> | undefined;
    do {
      await this.gather();
      // The stores alternate, so that a queue of slow writes holds up no others.
      const waiting = [...this.waiting];
      last = waiting.find(({ store }) => store !== last)?.store ?? last;
      await this.commit(waiting.filter(({ store }) => store === last).slice(0, LARGEST_GROUP), stallTimer);
    } while (this.waiting.size > 0);
    clearInterval(stallTimer);
    this.running = undefined;
  }

  /** Waits while more writes join, and then behind all other work, which the transaction will go before. */
  private async gather(): Promise<void> {
    for (let turns = 0, before = -1; turns < GATHERING_TURNS && this.waiting.size > before; turns++) {
      before = this.waiting.size;
      await nextTurn();
    }
    await ordinary.slice();
  }

  private async commit(group: readonly Pending[], stallTimer: NodeJS.Timeout): Promise<void> {
    const [first] = group;
    if (first === undefined || !this.waiting.has(first)) return;
    try {
      const requests = group.map(({ request }) => request);
      this.answer(group, await first.store(requests, this.stalled.signal));
      stallTimer.refresh();
      this.refuseOverdue();
    } catch (error) {
      const singly = group.length > 1 && CAUSED_BY_ONE.includes(causeOf(error));
      for (const pending of group) {
        if (singly) await ordinary.slice().then(() => this.commit([pending], stallTimer));
        else this.fail(pending, error);
      }
    }
  }

  private answer(group: readonly Pending[], { outcomes, hasStored }: Committed): void {
    if (hasStored) [this.failure, this.commits] = [undefined, this.commits + 1];
    for (const [index, outcome] of outcomes.entries()) {
      const pending = group[index] as Pending;
      if ('result' in outcome) pending.confirm(outcome.result);
      else if (outcome.refusal instanceof Failure) this.fail(pending, outcome.refusal);
      else pending.refuse(outcome.refusal);
      this.waiting.delete(pending);
    }
  }

  /** No transaction has tried them, so nothing is stored and the health is as it was. */
  private refuseOverdue(): void {
    const now = performance.now();
    for (const pending of this.waiting) {
      if (pending.dueAt > now) return;
      this.waiting.delete(pending);
      const detail = `This write waited ${WRITE_TIMEOUT_MS / 1000} seconds behind others. Send it again shortly.`;
      pending.refuse(new Problem('server-busy', detail));
    }
  }

  /** The transaction under way starts no commit after this. */
  private failAll(): void {
    const error = new Error(`No transaction has finished in ${WRITE_TIMEOUT_MS} ms.`);
    for (const pending of this.waiting) this.fail(pending, error);
    this.stalled.abort();
    this.stalled = new AbortController();
  }

  private fail(pending: Pending, error: unknown): void {
    if (!this.waiting.delete(pending)) return;
    this.failure = causeOf(error);
    this.failures.set(this.failure, (this.failures.get(this.failure) ?? 0) + 1);
    pending.refuse(problemOf(error));
  }
}
