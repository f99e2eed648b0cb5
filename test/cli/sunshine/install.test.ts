/** The commands around the hook, with a stand-in for xrandr that lists two monitors. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { machine, standIn, sunshine } from '../../host/apply/machine.ts';
import { scratchFolder } from '../../support/scratch.ts';

const LISTING = 'A connected 800x600+0+0\n  800x600 60.00*\nB connected primary 800x600+800+0\n  800x600 60.00*\n';
const twoMonitors = () => machine({ DISPLAY: ':none', ...standIn(`printf '${LISTING}'; exit`) });
const read = (file) => readFileSync(file, 'utf8');

describe.skipIf(process.platform !== 'linux')('the hook', () => {
  test('goes into the usual file with a backup, and out again', async () => {
    const host = twoMonitors();
    const file = host.configure('output_name = B\n');
    expect((await host.cli(['apply', '--install-hook', '--dry-run'])).stdout).toContain('would change');
    expect(await host.cli(['apply', '--install-hook', '--only'])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/Restart Sunshine.*sets the mode of B, and logs to .*apply\.log/s),
      stderr: '',
    });
    expect([read(file), read(`${file}.bak`)]).toEqual([
      expect.stringContaining('cli.js apply --only"'),
      'output_name = B\n',
    ]);
    expect((await host.cli(['apply', '--install-hook', '--only'])).stdout).toContain('needs no change');
    await host.cli(['apply', '--remove-hook'], { DISPLAY: '' });
    expect(read(file)).toBe('output_name = B\n');
  });

  test('follows the file that it was put into', async () => {
    const [host, file] = [twoMonitors(), join(scratchFolder(), 'other.conf')];
    host.configure('output_name = B\n');
    writeFileSync(file, 'output_name = A\n');
    await host.cli(['apply', '--install-hook', file]);
    const command = JSON.parse(/\[.*\]/.exec(read(file))[0])[0].do.split(' ');
    expect((await host.start(command, sunshine(800, 600, 60))).stdout).toMatch(/^A stays/);
  });

  test('for another output than Sunshine streams gets a warning', async () => {
    const host = twoMonitors();
    host.configure('');
    expect((await host.cli(['apply', '--install-hook', '--output', 'B'])).stderr).toContain(
      'Sunshine streams "A", not "B"',
    );
  });

  test.each([
    ['its output is a guess', 'capture = kms\n', {}, /only a guess/],
    ['its output is missing', 'output_name = C\n', {}, /no output "C"/],
    ['the tool is missing', '', { PATH: '/nowhere' }, /xrandr is not on the PATH/],
    ['the system is gamescope', '', { XDG_CURRENT_DESKTOP: 'gamescope' }, /gamescope/],
  ])('is not installed, and printed with a warning, if %s', async (_, text, env, message) => {
    const host = twoMonitors();
    const [file, stderr] = [host.configure(text), expect.stringMatching(message)];
    expect(await host.cli(['apply', '--install-hook'], { ...env, ...sunshine(1, 1, 1) })).toEqual({
      code: 1,
      stdout: '',
      stderr,
    });
    expect(await host.cli(['apply', '--print-hook'], env)).toEqual({
      code: 0,
      stdout: expect.stringMatching(/^global_prep_cmd/),
      stderr,
    });
    expect(read(file)).toBe(text);
  });

  test.each([
    [['--output', 'A', '--only'], /would switch the streamed display off/],
    [['--max-width', '10'], /No mode of "B" is within/],
    [[join(scratchFolder(), 'sunshin.conf'), '--output', 'B'], /There is no .*sunshin\.conf/],
  ])('is refused with %j', async (flags, message) => {
    const host = twoMonitors();
    host.configure('output_name = B\n');
    expect(await host.cli(['apply', '--install-hook', ...flags])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(message),
    });
  });

  test('leaves a file alone that it cannot parse', async () => {
    const host = twoMonitors();
    const file = host.configure('global_prep_cmd = [{do:1}]\n');
    expect(await host.cli(['apply', '--install-hook'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`${file} is left as it was`),
    });
    expect([read(file), existsSync(`${file}.bak`)]).toEqual(['global_prep_cmd = [{do:1}]\n', false]);
  });

  test("logs each run's messages, a mistyped flag's too, in a file that stays small", async () => {
    const host = twoMonitors();
    mkdirSync(join(host.env.XDG_STATE_HOME, 'modematch'));
    writeFileSync(join(host.env.XDG_STATE_HOME, 'modematch/apply.log'), 'an old line\n'.repeat(30_000));
    await host.cli(['apply', '--output', 'A'], { ...sunshine(800, 600, 60), SUNSHINE_CLIENT_HDR: 'true' });
    await host.cli(['apply', '--ad\n\x1b'], sunshine(800, 600, 60));
    expect(host.log()).toMatch(
      /^an old line\n.*Z apply --output A, for 800x600@60\n {2}.*asks for HDR.*A stays.*--ad\\u000a.*unknown option/s,
    );
    expect([host.log().length < 256 * 1024, host.log().includes('\x1b')]).toEqual([true, false]);
  });
});
