import { cpSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { hookLine, sunshineClient } from '../../../src/cli/sunshine/hook.ts';
import { screenOf } from '../../../src/streaming/clients.ts';
import { hasXorg, sunshine, xorgMachine } from '../../host/apply/machine.ts';
import { FULL } from '../../support/needs.ts';
import { runCli } from '../../support/process.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** As Sunshine reads the line: up to a comment, as JSON, with `$$` and `$(NAME)` expanded, and split by Boost.Process. */
function commandsIn(line) {
  const [hook] = JSON.parse(/^global_prep_cmd = ([^#]*)/.exec(line)[1]);
  const expanded = (text) => text.replace(/\$(\$|\(.*?\))/g, (_, what) => (what === '$' ? '$' : ''));
  const split = (text) => text.match(/(?:"[^"]*"|[^ "])+/g).map((word) => word.replace(/^"(.*)"$/, '$1'));
  return [hook.do, hook.undo].map((text) => split(expanded(text)));
}

/** .ci/check-package names one that npm has installed. */
function installedCli() {
  if (process.env.INSTALLED_CLI) return process.env.INSTALLED_CLI;
  const folder = join(scratchFolder(), 'my tools #1 [$(a)]');
  for (const name of ['dist', 'package.json']) cpSync(name, join(folder, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  return join(folder, 'dist/cli.js');
}

test.skipIf(!FULL || !hasXorg())('the hook line runs from a folder whose name has a space', async () => {
  const [x, cli] = [await xorgMachine(), installedCli()];
  const first = x.everything();
  const { stdout } = await x.start([process.execPath, cli, 'apply', '--add', '--print-hook', '--max-height', '1000']);
  const [start, end] = commandsIn(stdout);
  expect(start.slice(0, 2)).toEqual([process.execPath, expect.stringMatching(/^\/.* .*cli\.js$/)]);
  expect(await x.start(start, sunshine(2400, 1200, 90))).toMatchObject({ code: 0, stderr: '' });
  expect(x.shown()).toBe('2000x1000@90.00');
  await x.start(end, sunshine(2400, 1200, 90));
  expect(x.everything()).toBe(first);
});

test("an output's name stays one argument of the hook", () => {
  const [[, , ...args], [, , ...undo]] = commandsIn(hookLine(['--output', 'a b#]$$(c)']));
  expect([args, undo]).toEqual([['apply', '--output', 'a b#]$$(c)'], ['restore']]);
  expect(() => hookLine(['--output', 'a"b'])).toThrow(/cannot pass on "a\\"b"/);
});

test.each([
  ['60', '60'],
  ['60.000000', '60'],
  ['59999', '59.999'],
  ['120000', '120'],
])('the frame rate %s is %s Hz', (fps, hz) => {
  expect(sunshineClient(sunshine(1280, 800, fps))).toEqual(screenOf(`1280x800@${hz}`));
});

test("a client with no rate leaves it open, for the display's", () => {
  expect(sunshineClient(sunshine(1280, 800, 0))).toEqual({ width: 1280, height: 800 });
});

test.each([
  [0, 'a client that names no mode', [], sunshine(0, 0, 0), /"0x0@0", which is no mode/],
  [0, 'a mistyped flag in the hook', ['--ad'], sunshine(1280, 800, 60), /unknown option/],
  [
    1,
    'a mistyped flag with --client',
    ['--client', '1x1@1', '--align', 'x'],
    sunshine(1280, 800, 60),
    /--align is "x"/,
  ],
  [1, 'no client at all', [], {}, /Give --client/],
])('apply exits with %i for %s', async (code, _, args, env, message) => {
  expect(await runCli(['apply', ...args], { env })).toEqual({
    code,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('restore with nothing saved does nothing, on any system', async () => {
  const env = { XDG_STATE_HOME: scratchFolder(), LOCALAPPDATA: scratchFolder(), DISPLAY: '', WAYLAND_DISPLAY: '' };
  expect(await runCli(['restore'], { env })).toEqual({ code: 0, stdout: 'Nothing is saved.\n', stderr: '' });
});
