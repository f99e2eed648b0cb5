/** Long work, cut into pieces. */
import { setImmediate as nextTurn } from 'node:timers/promises';

/** Rows per statement: far below both engines' limits on bound values. */
const CHUNK = 500;
const SLICE_MS = 5;

export function* chunks<T>(items: readonly T[], size = CHUNK): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** Runs a job that yields wherever it may pause. */
export async function runPaced<Result>(job: Generator<void, Result>): Promise<Result> {
  for (; ; await nextTurn()) {
    for (const since = performance.now(); performance.now() - since < SLICE_MS; ) {
      const { done, value } = job.next();
      if (done) return value;
    }
  }
}

/** The same items, with a turn of the event loop whenever a loop over them has held it for a few milliseconds. */
export async function* paced<T>(items: Iterable<T>): AsyncGenerator<T> {
  let since = performance.now();
  for (const item of items) {
    yield item;
    if (performance.now() - since < SLICE_MS) continue;
    await nextTurn();
    since = performance.now();
  }
}
