/** Starts a system's tool, with no shell, and waits only so long for it. */
import { type ExecFileException, execFile } from 'node:child_process';
import { basename } from 'node:path';
import { type Run, TimedOut } from '../../sources/system.ts';

/** A monitor can take seconds to follow a change, but one call that hangs must leave time for the next. */
const CALL_MS = 4000;
const DRAIN_MS = 100;
const MAX_OUTPUT_BYTES = 8 * 1024 * 1024;
const MAX_QUOTED = 300;

function failure(name: string, { code, signal, message }: ExecFileException, said: string): Error {
  if (code === 'ENOENT') return new Error(`${name} is not on the PATH. Install it.`);
  const cause = signal ?? (typeof code === 'number' ? `exit code ${code}` : message);
  const words = said.replace(/\s+/g, ' ').trim().slice(0, MAX_QUOTED).replace(/\.$/, '');
  return new Error(`${name} failed: ${words || cause}.`);
}

/** `deadline` is by `performance.now()`. */
export function runUntil(deadline = Number.POSITIVE_INFINITY): Run {
  return (tool, ...args) =>
    new Promise((resolve, reject) => {
      const name = basename(tool);
      const limitMs = Math.min(CALL_MS, deadline - performance.now());
      if (limitMs <= 0) throw new Error(`No time was left to run ${name}.`);
      const options = { maxBuffer: MAX_OUTPUT_BYTES, windowsHide: true };
      const child = execFile(tool, args, options, (error, stdout, stderr) => {
        clearTimeout(timer);
        if (error) reject(failure(name, error, stderr || stdout));
        else resolve(stdout);
      });
      function letGo(): void {
        for (const stream of child.stdio) stream?.destroy();
        child.unref();
      }
      // A daemon that the tool has started may keep its output open.
      child.on('exit', () => setTimeout(() => setImmediate(letGo), DRAIN_MS).unref());
      // Its end is not awaited: a process that is stuck in a driver outlives even SIGKILL.
      const timer = setTimeout(() => {
        reject(new TimedOut(`${name} did not answer within ${(limitMs / 1000).toFixed(1)} seconds.`));
        child.kill('SIGKILL');
        letGo();
      }, limitMs);
    });
}
