import { setImmediate as nextTurn } from 'node:timers/promises';
import { Problem } from '../problems.ts';
import type { Update } from '../storage/draft.ts';
import { CAUSE_NAMES, CAUSES, type Cause, causeOf, Failure } from '../storage/failures.ts';
import type { Commit, Request, Storage } from '../storage/storage.ts';
import type { Follower } from './follower.ts';

const WRITE_TIMEOUT_MS = 4000;
export const LARGEST_GROUP = 256;
const GATHERING_TURNS = 4;
/** One write can bring these on its whole group, and with them nothing was stored. */
const CAUSED_BY_ONE: readonly Cause[] = ['encoding', 'disk-full'];

interface Pending extends Request {
  /** Aborts when the caller has been told that the database gave no answer. */
  readonly deadline: AbortSignal;
  confirm(update: Update): void;
  refuse(refusal: unknown): void;
}

function problemOf(error: unknown): Problem {
  const cause = causeOf(error);
  const reason = cause === 'encoding' ? 'text-not-storable' : 'database-unavailable';
  return new Problem(reason, CAUSES[cause].detail, {}, { cause: error });
}

/** Runs one transaction at a time. The writes that arrive meanwhile share the next, and with it one flush. */
export class Writer {
  /** Why the last write failed, until one is stored. A refusal, as by a precondition, is neither. */
  failure: Cause | undefined;
  readonly failures = new Map(CAUSE_NAMES.map((cause) => [cause, 0]));
  commits = 0;
  /** Resolves once no write is under way. */
  running: Promise<void> | undefined;
  private readonly waiting = new Set<Pending>();
  private readonly storage: Storage;
  private readonly follower: Follower;

  constructor(storage: Storage, follower: Follower) {
    this.storage = storage;
    this.follower = follower;
  }

  write({ target, edit }: Request): Promise<Update> {
    const deadline = new AbortController();
    let timer: NodeJS.Timeout;
    return new Promise<Update>((confirm, refuse) => {
      const pending: Pending = { target, edit, deadline: deadline.signal, confirm, refuse };
      timer = setTimeout(() => {
        this.fail(pending, new Error(`No answer in ${WRITE_TIMEOUT_MS} ms.`));
        deadline.abort();
      }, WRITE_TIMEOUT_MS);
      this.waiting.add(pending);
      this.running ??= this.run();
    }).finally(() => clearTimeout(timer));
  }

  private async run(): Promise<void> {
    do {
      await this.gather();
      await this.commit([...this.waiting].slice(0, LARGEST_GROUP));
    } while (this.waiting.size > 0);
    this.running = undefined;
  }

  /** Waits while more writes join, which also lets reads run between SQLite's synchronous transactions. */
  private async gather(): Promise<void> {
    for (let turns = 0, before = -1; turns < GATHERING_TURNS && this.waiting.size > before; turns++) {
      before = this.waiting.size;
      await nextTurn();
    }
  }

  private async commit(group: readonly Pending[]): Promise<void> {
    if (group.length === 0) return;
    try {
      if (this.follower.lost) await this.follower.catchUp();
      await this.answer(group, await this.storage.update(group.map(unlessLate), group.at(-1)?.deadline));
    } catch (error) {
      const singly = group.length > 1 && CAUSED_BY_ONE.includes(causeOf(error));
      for (const pending of group) {
        if (singly) await nextTurn().then(() => this.commit([pending]));
        else this.fail(pending, error);
      }
    }
  }

  private async answer(group: readonly Pending[], commit: Commit): Promise<void> {
    // The writes are durable, so nothing may say that they failed for good, or run them again.
    await this.follower.show(commit).catch((cause) => {
      throw new Error('The write is stored, but cannot be read back.', { cause });
    });
    if (commit.changes.length > 0) [this.failure, this.commits] = [undefined, this.commits + 1];
    for (const [index, outcome] of commit.outcomes.entries()) {
      const pending = group[index] as Pending;
      if (!('refusal' in outcome)) pending.confirm(outcome);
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

/** A write whose caller has given up while its group waited for the lock is left out. */
function unlessLate({ target, edit, deadline }: Pending): Request {
  return {
    target,
    edit(current) {
      deadline.throwIfAborted();
      return edit(current);
    },
  };
}
