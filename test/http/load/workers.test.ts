/** Threads that fail. Vitest fails the run on any error that would have ended the process. */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { createWorkerPool } from '../../../src/http/load/workers/pool.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** A spare thread can outlive the tasks, so each asks whether it is `broken()`, and keeps no fault in its code. */
function poolOf(atStart, inTask) {
  const [file, fault] = ['worker.mjs', 'fault'].map((name) => join(scratchFolder(), name));
  writeFileSync(fault, '');
  writeFileSync(
    file,
    `import { existsSync } from 'node:fs';
    const broken = () => existsSync(${JSON.stringify(fault)});
    if (broken()) { ${atStart} }
    export default () => (broken() ? new Promise(() => { ${inTask} }) : { result: 'done' });`,
  );
  const inWorker = createWorkerPool(() => {}, pathToFileURL(file).href);
  return { run: () => inWorker(function task() {}), mend: () => rmSync(fault) };
}

it.each([
  ['cannot start', 'throw new Error("broken")', ''],
  ['exits as it starts', 'process.exit(1)', ''],
  ['exits in its task', '', 'process.exit(1)'],
  ['throws beside its task', '', 'setImmediate(() => { throw new Error("x"); })'],
])('fails every task of a thread that %s, and works again once that is mended', async (_name, atStart, inTask) => {
  const { run, mend } = poolOf(atStart, inTask);
  const outcomes = await Promise.allSettled(Array.from({ length: 5 }, run));
  expect(outcomes.map(({ status }) => status)).toEqual(Array(5).fill('rejected'));
  mend();
  expect(await run()).toBe('done');
});
