import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pickOutput } from '../../../src/host/apply/pick-output.ts';
import { windows } from '../../../src/host/systems/windows.ts';
import { x11 } from '../../../src/host/systems/x11.ts';
import { sway } from '../../../src/sources/linux/wayland/sway.ts';
import { has } from '../../support/needs.ts';
import { machine, standIn } from './machine.ts';

const on = (name, more = {}) => ({ name, current: {}, ...more });
const LINUX = [on('HDMI-1'), { name: 'DP-1', unplugged: true }, on('DP-2', { primary: true }), { name: 'DP-3' }];
const WINDOWS = [
  on('\\\\.\\DISPLAY1', { friendlyName: 'Acme A27', primary: true }),
  on('\\\\.\\DISPLAY2', { friendlyName: 'Plug' }),
];
const GUID = 'output_name = {de9bb7e2-186e-505b-9e93-f48793333810}';
const pick = (system, wish, outputs = system === windows ? WINDOWS : LINUX) => pickOutput(system, outputs, wish);

test.each([
  ['HDMI-1', x11, { sunshineConf: '' }],
  ['HDMI-1', x11, { sunshineConf: '# output_name = DP-2\noutput_name =\n' }],
  ['DP-2', x11, { sunshineConf: 'output_name = 2' }],
  ['DP-3', x11, { sunshineConf: 'output_name = 0', output: '2' }],
  ['DP-3', sway, { sunshineConf: 'a = [\noutput_name = DP-2\n]\r\n  output_name=DP-3 # off\r\noutput_name = DP-2' }],
  ['\\\\.\\DISPLAY1', windows, { sunshineConf: '' }],
  ['\\\\.\\DISPLAY1', windows, { sunshineConf: `${GUID}\ndd_configuration_option = ensure_primary` }],
  ...['\\\\.\\DISPLAY2', '\\\\\\\\.\\\\DISPLAY2', '\\.DISPLAY2', 'display2', 'plug', '1'].map((output) => [
    '\\\\.\\DISPLAY2',
    windows,
    { output },
  ]),
])('%s is certain on $1.name with $2', (name, system, wish) => {
  expect(pick(system, wish)).toEqual({ output: expect.objectContaining({ name }) });
});

test.each([
  [x11, undefined, /"DP-2" is only a guess.*Also on: "HDMI-1"\. .*--output/],
  [x11, 'capture = kms\noutput_name = 0', /"DP-2" is only a guess/],
  [sway, '', /"DP-2" is only a guess/],
  [sway, 'output_name = 0', /"DP-2" is only a guess/],
  [windows, `${GUID}\ndd_configuration_option = ensure_active`, /Also on: "\\\\\.\\DISPLAY2" \(Plug\)/],
])('on $name with the file $1 the primary one is a guess', (system, sunshineConf, doubt) => {
  expect(pick(system, { sunshineConf }).doubt).toMatch(doubt);
});

test("the only output that is on is no guess, even where X11's first is off", () => {
  expect(pick(x11, { sunshineConf: '' }, LINUX.slice(1))).toEqual({ output: LINUX[2] });
});

test.each([
  [x11, { sunshineConf: 'output_name = 9' }, 'There is no output "9", which is'],
  [x11, { output: 'DP-9' }, 'There is no output "DP-9". Give one of "HDMI-1", "DP-2", "DP-3".'],
  [sway, { sunshineConf: 'output_name = DP-9' }, `There is no output "DP-9", which is Sunshine's output_name.`],
  [windows, { output: 'TV' }, 'Give one of "\\\\.\\DISPLAY1" (Acme A27), "\\\\.\\DISPLAY2" (Plug). One that is off'],
])('on $name, $1 is refused', (system, wish, message) => {
  expect(() => pick(system, wish)).toThrow(message);
});

test('a name that two monitors share is refused', () => {
  const twins = WINDOWS.map((each) => ({ ...each, friendlyName: 'Plug' }));
  expect(() => pick(windows, { output: 'Plug' }, twins)).toThrow('Several outputs are called "Plug"');
});

const SAMPLES = resolve('../shared/data/displays');

describe.skipIf(!has(SAMPLES, existsSync(SAMPLES)) || process.platform !== 'linux')('the sample listings', () => {
  test('get what each expects', async () => {
    for (const { listing, desktop, sunshineConf, flags, exit, says } of JSON.parse(
      readFileSync(`${SAMPLES}/expected.json`, 'utf8'),
    )) {
      const [tool, server] = listing.startsWith('wlr')
        ? ['wlr-randr', { WAYLAND_DISPLAY: 'w' }]
        : ['xrandr', { DISPLAY: ':none' }];
      const host = machine({
        ...server,
        XDG_CURRENT_DESKTOP: desktop,
        ...standIn(`exec cat ${SAMPLES}/${listing}`, tool),
      });
      if (sunshineConf) host.configure(sunshineConf);
      const { code, stdout, stderr } = await host.cli(['apply', '--dry-run', ...flags]);
      expect([listing, code, says.filter((words) => !(stdout + stderr).includes(words))]).toEqual([listing, exit, []]);
    }
  });
});
