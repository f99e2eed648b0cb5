/** All work that can be long takes turns of the event loop, so that matches go on in between. */
import type { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';

/** A turn starts no more work after this long. Short jobs share one, so that writes still share a commit. */
const TURN_MS = 4;
/**
 * Node accepts one connection in a turn, so behind a burst of them a new caller would wait for a job for each. While
 * they keep coming, work rests for up to this many times as long as it ran.
 */
const REST_FOR_CONNECTIONS = 4;
const BYTES_PER_TURN = 512 * 1024;

const waiting: (() => void)[] = [];
let turnEndsAt = 0;
let hasNewConnection = false;

async function giveTurns(): Promise<void> {
  for (let restsUntil = 0; waiting.length > 0; ) {
    await nextTurn();
    const rests = hasNewConnection && performance.now() < restsUntil;
    hasNewConnection = false;
    if (rests) continue;
    const start = performance.now();
    turnEndsAt = start + TURN_MS;
    do {
      waiting[0]?.();
      // A tick comes once every promise that the job has settled has run.
      await new Promise(process.nextTick);
      waiting.shift();
    } while (waiting.length > 0 && performance.now() < turnEndsAt);
    restsUntil = performance.now() + REST_FOR_CONNECTIONS * (performance.now() - start);
    // The fast path answers at the end of a turn, and would come after the next job too.
    if (waiting.length > 0) await nextTurn();
  }
}

/** Resolves when it is the caller's turn to work, for some milliseconds at most. */
export function ownTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (waiting.push(resolve) === 1) void giveTurns();
  });
}

export function noteConnection(): void {
  hasNewConnection = true;
}

/** Runs a job that yields wherever it may pause. */
export async function inTurns<Result>(job: Generator<void, Result>): Promise<Result> {
  for (;;) {
    if (performance.now() >= turnEndsAt) await ownTurn();
    const { done, value } = job.next();
    if (done) return value;
  }
}

/** Lets a body flow, a part in each turn. Node would read 2 MiB of every body in one. */
export function readInTurns(body: Readable): void {
  let bytes = 0;
  body.resume().on('data', (chunk: Buffer) => {
    bytes += chunk.length;
    if (bytes < BYTES_PER_TURN) return;
    bytes = 0;
    body.pause();
    void ownTurn().then(() => body.resume());
  });
}
