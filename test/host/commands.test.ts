import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { define as verify } from '../../src/cli/commands/verify.ts';
import { runCli } from '../support/process.ts';
import { scratchFolder } from '../support/scratch.ts';
import { AGREEING, answer, callAnswered, recordingOf } from './recordings.ts';
import { runCommand } from './run-command.ts';

const folder = scratchFolder();

function fileWith(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const calls = [...Array(57).fill(AGREEING), ...Array(43).fill(callAnswered(answer(1280, 720, 100)))];
const recording = fileWith('57.json', JSON.stringify(recordingOf(...calls)));

describe('verify', () => {
  test.each([
    [[], false],
    [['--min-agreement', '0.57'], false],
    [['--min-agreement', '57%'], false],
    [['--min-agreement', '57'], false],
    [['--min-agreement', '57.1%'], true],
    [['--min-agreement', '1'], true],
  ])('on 57 of 100 with %j it reports; fails: %s', async (options, fails) => {
    expect(await runCommand(verify, [recording, ...options])).toMatchObject({
      error: fails ? expect.stringMatching(/^The agreement is 57%, below/) : undefined,
      stdout: expect.stringMatching(/^57 of 100 answers agree \(57%\)\.\n\nresolution: 43 disagree/),
    });
  });

  test.each(['most', '101%', ''])('a minimum of %j is refused', async (minimum) => {
    const { error } = await runCommand(verify, [recording, `--min-agreement=${minimum}`]);
    expect(error).toMatch(/--min-agreement is .* Give a share/);
  });
});

describe('as a process', () => {
  const probe = fileWith(
    'probe.cjs',
    "process.on('exit', () => console.log('koffi:', Object.keys(require.cache).some((path) => path.includes('koffi'))));",
  );
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(probe)}` };

  test('a recording with no calls fails, in one line that names the file without its control characters', async () => {
    const file = fileWith('empty\u009b.json', JSON.stringify(recordingOf()));
    const stderr = `modematch: ${join(folder, 'empty')}\\u009b.json: calls is empty. Give at least 1.\n`;
    expect(await runCli(['verify', file])).toMatchObject({ code: 1, stdout: '', stderr });
  });

  test("capture's help and verify succeed, and do not load koffi", async () => {
    const control = ['--eval', "import('koffi')"];
    expect(execFileSync(process.execPath, control, { env, encoding: 'utf8' })).toContain('koffi: true');
    const runs = await Promise.all(
      [
        ['help', 'capture'],
        ['verify', recording],
      ].map((args) => runCli(args, { env })),
    );
    expect(runs).toMatchObject(Array(2).fill({ code: 0, stdout: expect.stringContaining('koffi: false') }));
  });
});
