/** One run at a time changes a display, and each ends within 10 seconds of its start. */
import { once } from 'node:events';
import { createServer, type Server } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Run, System } from '../../sources/system.ts';
import { runUntil } from '../systems/run-tool.ts';
import type { Session } from '../systems/systems.ts';
import { stateFile } from './state.ts';

export interface LockedDisplay {
  readonly system: System;
  readonly file: string;
  readonly run: Run;
  /** For trying a mode. It gives up early enough to leave time for the way back. */
  readonly runToTry: Run;
  /** When `run` gives up, by `performance.now()`. */
  readonly endsAt: number;
}

/** From the start of the run. */
const DEADLINES_MS = { lock: 5000, tries: 6500, all: 8800 };
const POLL_MS = 25;
/** A socket's whole name ends at 107 bytes. */
const MAX_NAME_LENGTH = 90;

/** The lock is a name to listen on, which the kernel frees however its holder ends. A lock file would go stale. */
async function lock(file: string, deadline: number): Promise<Server> {
  const namespace = process.platform === 'win32' ? '\\\\.\\pipe\\' : '\0';
  const name = `${namespace}modematch-${file.replace(/\W/g, '-').slice(-MAX_NAME_LENGTH)}`;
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

/** `startedAt` is by `performance.now()`, and so by default the start of the process. */
export async function whileLocked<Result>(
  { system, name }: Session,
  use: (display: LockedDisplay) => Promise<Result>,
  startedAt = 0,
): Promise<Result> {
  const file = stateFile(name);
  const held = await lock(file, startedAt + DEADLINES_MS.lock);
  try {
    const [endsAt, tries] = [startedAt + DEADLINES_MS.all, startedAt + DEADLINES_MS.tries];
    return await use({ system, file, run: runUntil(endsAt), runToTry: runUntil(tries), endsAt });
  } finally {
    held.close();
  }
}
