/** One run at a time changes a display, and each ends within 10 seconds of its start. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Run, runUntil } from '../systems/run-tool.ts';
import type { System } from '../systems/system.ts';
import type { Session } from '../systems/systems.ts';
import { stateFile } from './state.ts';

export interface Turn {
  readonly system: System;
  readonly file: string;
  /** For trying modes. It gives up early enough to leave time for `runToRestore`. */
  readonly runToTry: Run;
  readonly runToRestore: Run;
}

/** From the start. */
const DEADLINES_MS = { lock: 5000, tries: 6500, restore: 9000 };
const POLL_MS = 25;

/** The lock is a name to listen on, which the kernel frees however its holder ends. A lock file would go stale. */
async function lock(file: string, deadline: number): Promise<Server> {
  const namespace = process.platform === 'win32' ? '\\\\.\\pipe\\' : '\0';
  const name = `${namespace}modematch-${createHash('sha256').update(file).digest('hex')}`;
  do {
    const server = createServer((socket) => socket.destroy());
    try {
      await once(server.listen(name), 'listening');
      return server;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    }
    await sleep(POLL_MS);
  } while (performance.now() < deadline);
  throw new Error('Another modematch is still changing the display. Run this again.');
}

/** `startedAt` is by `performance.now()`, for which 0 is the start of the process. */
export async function inTurn<Result>(
  session: Session,
  use: (turn: Turn) => Promise<Result>,
  startedAt = 0,
): Promise<Result> {
  const file = stateFile(session.name);
  const held = await lock(file, startedAt + DEADLINES_MS.lock);
  try {
    const [runToTry, runToRestore] = [
      runUntil(startedAt + DEADLINES_MS.tries),
      runUntil(startedAt + DEADLINES_MS.restore),
    ];
    return await use({ system: session.system, file, runToTry, runToRestore });
  } finally {
    held.close();
  }
}
