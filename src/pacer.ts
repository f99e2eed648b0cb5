/** All work that can be long shares one budget in each turn of the event loop, so that matches go on in between. */
import { setImmediate as nextTurn } from 'node:timers/promises';

/** A turn starts no more work after this long. Short jobs share one, so that writes still share a commit. */
const BUDGET_MS = 4;
/**
 * Node accepts one connection in a turn, so behind a burst of them a new caller would wait for a job for each. While
 * they keep coming, ordinary work rests for up to this many times as long as it ran.
 */
const REST_FOR_CONNECTIONS = 4;

let budgetEndsAt = 0;
let hasNewConnection = false;
let isHandingOut = false;

class Priority {
  readonly waiting: (() => void)[] = [];

  /** Resolves when the caller may work, for some milliseconds at most. */
  slice(): Promise<void> {
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      if (!isHandingOut) void handOutSlices();
    });
  }

  /** Runs a job that yields wherever it may pause. */
  async run<Result>(job: Generator<void, Result>): Promise<Result> {
    for (;;) {
      if (performance.now() >= budgetEndsAt) await this.slice();
      const { done, value } = job.next();
      if (done) return value;
    }
  }

  /** The same items, for a loop that may pause between any two. */
  async *each<Item>(items: Iterable<Item>): AsyncGenerator<Item> {
    for (const item of items) {
      if (performance.now() >= budgetEndsAt) await this.slice();
      yield item;
    }
  }
}

/** Work that holds the database's lock, or that the next write waits for. It goes first. */
export const urgent = new Priority();
export const ordinary = new Priority();

const nextInLine = (): Priority | undefined => [urgent, ordinary].find(({ waiting }) => waiting.length > 0);

async function handOutSlices(): Promise<void> {
  isHandingOut = true;
  for (let restsUntil = 0; nextInLine(); ) {
    await nextTurn();
    const rests = hasNewConnection && nextInLine() === ordinary && performance.now() < restsUntil;
    hasNewConnection = false;
    if (rests) continue;
    const start = performance.now();
    budgetEndsAt = start + BUDGET_MS;
    do {
      nextInLine()?.waiting.shift()?.();
      // A tick comes once every promise that the job has settled has run.
      await new Promise(process.nextTick);
    } while (nextInLine() && performance.now() < budgetEndsAt);
    restsUntil = performance.now() + REST_FOR_CONNECTIONS * (performance.now() - start);
    // The fast path answers at the end of a turn, and would come after the next job too.
    if (nextInLine()) await nextTurn();
  }
  isHandingOut = false;
}

export function noteConnection(): void {
  hasNewConnection = true;
}
