/** Long work on several requests takes turns, so that matches go on in between. */
import type { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';

const BYTES_PER_TURN = 512 * 1024;

let lastTurn: Promise<void> = Promise.resolve();

/** Resolves in a turn of the event loop that no other caller gets. */
export function ownTurn(): Promise<void> {
  lastTurn = lastTurn.then(() => nextTurn());
  return lastTurn;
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
