import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runCli } from '../support/process.ts';
import { scratchFolder } from '../support/scratch.ts';
import { AGREEING, answer, callAnswered, recordingOf } from './recordings.ts';

const folder = scratchFolder();

function fileWith(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const calls = [...Array(57).fill(AGREEING), ...Array(43).fill(callAnswered(answer(1280, 720, 100)))];
const recording = fileWith('57.json', JSON.stringify(recordingOf(...calls)));

describe('verify', () => {
  test.each([
    [[], 0],
    [['--min-agreement', '0.57'], 0],
    [['--min-agreement', '57%'], 0],
    [['--min-agreement', '57'], 0],
    [['--min-agreement', '57.1%'], 1],
    [['--min-agreement', '1'], 1],
  ])('on 57 of 100 with %j it reports and exits with %i', async (options, code) => {
    const stdout = expect.stringMatching(/^57 of 100 answers agree \(57%\)\.\n\nresolution: 43 disagree/);
    expect(await runCli(['verify', recording, ...options])).toMatchObject({ code, stdout });
  });

  test.each(['most', '101%', ''])('a minimum of %j is refused', async (minimum) => {
    const stderr = expect.stringMatching(/--min-agreement is .* Give a share/);
    expect(await runCli(['verify', recording, `--min-agreement=${minimum}`])).toMatchObject({ code: 1, stderr });
  });

  test('a recording with no calls fails, in one line that names the file', async () => {
    const file = fileWith('empty.json', JSON.stringify(recordingOf()));
    const stderr = `modematch: ${file}: calls is empty. Give at least 1.\n`;
    expect(await runCli(['verify', file])).toMatchObject({ code: 1, stdout: '', stderr });
  });
});

describe('capture', () => {
  test.skipIf(process.platform === 'win32')('off Windows it says so in one line', async () => {
    const stderr = expect.stringMatching(/^modematch: .*only on Windows.*\n$/);
    expect(await runCli(['capture'])).toMatchObject({ code: 1, stdout: '', stderr });
  });

  test.each([
    [['--url', 'http://127.0.0.1:8080'], /--url needs --id/],
    [['--label', 'region'], /label is "region". Give key=value/],
  ])('%j is refused before any call to Windows', async (options, message) => {
    expect(await runCli(['capture', ...options])).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  });
});

test('help and verify do not load koffi', async () => {
  const probe = fileWith(
    'probe.cjs',
    "process.on('exit', () => console.log('koffi:', Object.keys(require.cache).some((path) => path.includes('koffi'))));",
  );
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(probe)}` };
  const control = ['--eval', "import('koffi')"];
  expect(execFileSync(process.execPath, control, { env, encoding: 'utf8' })).toContain('koffi: true');
  for (const args of [['--help'], ['capture', '--help'], ['verify', recording]]) {
    expect((await runCli(args, { env })).stdout).toContain('koffi: false');
  }
});
