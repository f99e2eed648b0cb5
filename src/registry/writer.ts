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

export interface Timed<Request> {
  readonly request: Request;
  /** Aborts when the caller has been told that the database gave no answer. */
  readonly deadline: AbortSignal;
}

export interface Committed {
  /** Those of the first requests. Any others were not tried. */
  readonly outcomes: readonly Outcome<unknown>[];
  readonly hasStored: boolean;
}

/** Takes one sort of write: runs a group in one transaction, and resolves once that shows in memory. */
export type Store<Request> = (group: readonly Timed<Request>[], signal: AbortSignal) => Promise<Committed>;

interface Pending extends Timed<never> {
  readonly store: Store<never>;
  confirm(result: unknown): void;
  refuse(refusal: unknown): void;
}

function problemOf(error: unknown): Problem {
  const cause = causeOf(error);
  const reason = cause === 'encoding' ? 'text-not-storable' : 'database-unavailable';
  return new Problem(reason, CAUSES[cause].detail, {}, { cause: error });
}

/** Runs one transaction at a time. The writes for one store that arrive meanwhile share the next, and with it one flush. */
export class Writer {
  /** Why the last write failed, until one is stored. A refusal, as by a precondition, is neither. */
  failure: Cause | undefined;
  readonly failures = new Map(CAUSE_NAMES.map((cause) => [cause, 0]));
  commits = 0;
  /** Resolves once no write is under way. */
  running: Promise<void> | undefined;
  private readonly waiting = new Set<Pending>();

  write<Request, Result>(store: Store<Request>, request: Request): Promise<Result> {
    const deadline = new AbortController();
    let timer: NodeJS.Timeout;
    return new Promise<Result>((confirm, refuse) => {
      const pending: Pending = { store, request: request as never, deadline: deadline.signal, confirm, refuse };
      timer = setTimeout(() => {
        this.fail(pending, new Error(`No answer in ${WRITE_TIMEOUT_MS} ms.`));
        deadline.abort();
      }, WRITE_TIMEOUT_MS);
      this.waiting.add(pending);
      this.running ??= this.run();
    }).finally(() => clearTimeout(timer));
  }

  private async run(): Promise<void> {
    let last: Store<never> | undefined;
    do {
      await this.gather();
      // The stores alternate, so that a queue of slow writes holds up no others.
      const waiting = [...this.waiting];
      last = waiting.find(({ store }) => store !== last)?.store ?? last;
      await this.commit(waiting.filter(({ store }) => store === last).slice(0, LARGEST_GROUP));
    } while (this.waiting.size > 0);
    this.running = undefined;
  }

  /** Waits behind all other work, which a transaction will go before, and then while more writes join. */
  private async gather(): Promise<void> {
    await ordinary.slice();
    for (let turns = 1, before = 0; turns < GATHERING_TURNS && this.waiting.size > before; turns++) {
      before = this.waiting.size;
      await nextTurn();
    }
  }

  private async commit(group: readonly Pending[]): Promise<void> {
    const newest = group.at(-1);
    if (newest === undefined) return;
    try {
      this.answer(group, await newest.store(group, newest.deadline));
    } catch (error) {
      const singly = group.length > 1 && CAUSED_BY_ONE.includes(causeOf(error));
      for (const pending of group) {
        if (singly) await ordinary.slice().then(() => this.commit([pending]));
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

  private fail(pending: Pending, error: unknown): void {
    if (!this.waiting.delete(pending)) return;
    this.failure = causeOf(error);
    this.failures.set(this.failure, (this.failures.get(this.failure) ?? 0) + 1);
    pending.refuse(problemOf(error));
  }
}
