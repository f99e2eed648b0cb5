/** Windows, through a tool of our own: a call that hangs in this process could not be ended. */
import { turned } from '../../modes/mode.ts';
import type { Run, System } from '../../sources/system.ts';
import { installed } from '../installed.ts';

async function ask<Result>(run: Run, ...args: string[]): Promise<Result> {
  const { result, error } = JSON.parse(await run(process.execPath, installed('host/windows/mode-tool.js'), ...args));
  if (error !== undefined) throw new Error(error);
  return result;
}

export const windows: System = {
  name: 'Windows',
  outputs: (run) => ask(run),
  async set(run, changes) {
    for (const { output, mode } of changes) {
      if (mode === undefined) throw new Error('modematch switches no output off on Windows.');
      await ask(run, output.name, JSON.stringify({ ...mode, ...turned(output, mode) }));
    }
  },
};
