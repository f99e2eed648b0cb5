/** Threads that fail. Vitest fails the run on any error that would have ended the process. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { createWorkerPool } from '../../../src/http/load/workers/pool.ts';
import { scratchFolder } from '../../support/scratch.ts';

const ANSWER = 'export default () => ({ result: "done" });';

function poolOf(source) {
  const file = join(scratchFolder(), 'worker.mjs');
  writeFileSync(file, source);
  const inWorker = createWorkerPool(() => {}, pathToFileURL(file).href);
  return { run: () => inWorker(function task() {}), mend: () => writeFileSync(file, ANSWER) };
}

it.each([
  ['cannot start', 'throw new Error("broken");'],
  ['exits as it starts', 'process.exit(1);'],
  ['exits in its task', 'export default () => process.exit(1);'],
  ['throws beside its task', 'export default () => new Promise(() => setImmediate(() => { throw new Error("x"); }));'],
])('fails every task of a thread that %s, and works again once that is mended', async (_name, source) => {
  const { run, mend } = poolOf(source);
  const outcomes = await Promise.allSettled(Array.from({ length: 5 }, run));
  expect(outcomes.map(({ status }) => status)).toEqual(Array(5).fill('rejected'));
  mend();
  expect(await run()).toBe('done');
});
