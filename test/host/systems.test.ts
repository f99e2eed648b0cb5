/** What no display server here can show: a monitor's list under Wayland, Plasma 6.6, and the refusals. */
import { expect, onTestFinished, test, vi } from 'vitest';
import { runUntil } from '../../src/host/systems/run-tool.ts';
import { currentSession } from '../../src/host/systems/systems.ts';
import { x11 } from '../../src/host/systems/x11.ts';
import { kde } from '../../src/sources/linux/wayland/kde/kde.ts';
import { sway } from '../../src/sources/linux/wayland/sway.ts';
import { wlrRandr } from '../../src/sources/linux/wayland/wlr-randr.ts';
import { screenOf } from '../../src/streaming/clients.ts';
import { listing } from '../sources/linux/wayland/listings.ts';

const WAYLAND = { WAYLAND_DISPLAY: 'wayland-1', DISPLAY: ':0' };

/** Answers every call with the text, and keeps the calls. */
function printing(text) {
  const calls = [];
  return Object.assign(async (...call) => calls.push(call) && text, { calls });
}

test.each([
  ['Windows', 'win32', {}],
  ['X11 :1', 'linux', { DISPLAY: ':1.0' }],
  ['X11 :0', 'linux', { DISPLAY: ':0', XDG_CURRENT_DESKTOP: 'KDE' }],
  ['sway /run/sway', 'linux', { ...WAYLAND, SWAYSOCK: '/run/sway' }],
  ['KDE wayland-1', 'linux', { ...WAYLAND, XDG_CURRENT_DESKTOP: 'KDE' }],
  ['GNOME wayland-1', 'linux', { ...WAYLAND, XDG_CURRENT_DESKTOP: 'ubuntu:GNOME' }],
  ['X11 :0', 'linux', { DISPLAY: ':0', XDG_CURRENT_DESKTOP: 'GNOME' }],
  ['wlr-randr wayland-1', 'linux', { ...WAYLAND, XDG_CURRENT_DESKTOP: 'labwc' }],
])('%s is found on %s with %j', (name, platform, env) => {
  expect(currentSession(env, platform).name).toBe(name);
});

test('Hyprland finds the state that 0.2.0 saved there through wlr-randr', () => {
  const session = currentSession({ ...WAYLAND, XDG_CURRENT_DESKTOP: 'Hyprland' }, 'linux');
  expect(session).toMatchObject({ name: 'wlr-randr wayland-1', system: { name: 'Hyprland' } });
});

test.each([
  ['linux', { DISPLAY: ':1', XDG_CURRENT_DESKTOP: 'gamescope' }, /^This is gamescope/],
  ['darwin', { DISPLAY: ':0' }, /this is macOS/],
  ['linux', {}, /Neither DISPLAY nor WAYLAND_DISPLAY is set/],
])('%s with %j is refused', (platform, env, message) => {
  expect(() => currentSession(env, platform)).toThrow(message);
});

test('a compositor that does not serve wlr-randr is refused', async () => {
  const run = () => Promise.reject(new Error("compositor doesn't support wlr-output-management-unstable-v1"));
  await expect(wlrRandr.outputs(run)).rejects.toThrow(/on Wayland does not serve wlr-randr\. .*--target edid/);
});

test.each(['XWAYLAND0 connected 800x600+0+0', 'DP-1 connected 800x600+0+0\n\tRANDR Emulation: 1 '])(
  'Xwayland is refused by %j',
  (text) => expect(x11.outputs(printing(text))).rejects.toThrow(/Xwayland/),
);

test('gamescope is also known by its output', async () => {
  await expect(x11.outputs(printing('gamescope connected primary 1280x800+0+0'))).rejects.toThrow(/^This is gamescope/);
});

test('X11 gives an output that was off its rotation, reflection and scaling back', async () => {
  const run = printing(`A connected primary 2160x3840+-5+20 (0x5e) left X and Y axis (normal left) 1mm x 1mm
\tTransform:  2.000000 0.000000 0.000000
\t            0.000000 2.000000 0.000000
\t            0.000000 0.000000 1.000000
  1920x1080 (0x5e) 173.000MHz -HSync +VSync *current
        h: width  1920 start 2048 end 2248 total 2576 skew    0 clock  67.16KHz
        v: height 1080 start 1083 end 1088 total 1120           clock  59.96Hz`);
  const [output] = await x11.outputs(run);
  await x11.set(run, [{ output, mode: output.current, place: output.place }]);
  expect(run.calls.at(-1).join(' ')).toBe(
    'xrandr --output A --mode 0x5e --pos -5x20 --rotate left --reflect xy --transform 2,0,0,0,2,0,0,0,1 --primary',
  );
});

test('COSMIC makes no mode, and is warned of mirroring', async () => {
  vi.stubEnv('XDG_CURRENT_DESKTOP', 'COSMIC');
  onTestFinished(() => void vi.unstubAllEnvs());
  expect([await wlrRandr.canMake(), wlrRandr.caution([{}]), wlrRandr.caution([{}, {}])]).toEqual([
    false,
    undefined,
    expect.stringContaining('mirroring'),
  ]);
});

test("X11 offers no mode above the screen's maximum", async () => {
  const screen = 'Screen 0: minimum 8 x 8, current 800 x 600, maximum 1920 x 1920';
  const [{ modes }] = await x11.outputs(printing(`${screen}\nA connected\n  2560x1440 60.00\n  1920x1080 60.00\n`));
  expect(modes).toMatchObject([{ width: 1920 }]);
});

test.each([
  [sway, "swaymsg's JSON", ['swaymsg', '--', 'output', 'DP-1', 'mode', '2560x1440@59.95Hz']],
  [wlrRandr, "wlr-randr's new text", ['wlr-randr', '--output', 'DP-1', '--mode', '2560x1440@59.95Hz']],
  [kde, "kscreen-doctor's JSON", ['kscreen-doctor', 'output.DP-1.mode.0']],
])("$name sets a turned monitor's mode unturned, and to the millihertz", async (system, name, call) => {
  const run = printing(listing(name));
  const [output, off] = await system.outputs(run);
  expect([output.sideways, output.current, off.current]).toMatchObject([true, screenOf('2560x1440@143.91'), undefined]);
  await system.set(run, [{ output, mode: output.modes.find(({ refreshRate }) => refreshRate.numerator === 1199) }]);
  expect(run.calls.at(-1)).toEqual(call);
});

test("an output's name never becomes more of a command", async () => {
  const [run, mode] = [printing(''), { ...screenOf('800x600@60'), id: '5' }];
  await kde.set(run, [{ output: { name: 'a.disable', id: '3', current: {} }, mode }]);
  await expect(sway.set(run, [{ output: { name: 'a"; exec b' }, mode }])).rejects.toThrow('cannot name the output');
  expect(run.calls).toEqual([['kscreen-doctor', 'output.3.mode.5']]);
  const name = '$(a) b; "c"';
  expect(await runUntil()(process.execPath, '--print', 'process.argv[1]', name)).toBe(`${name}\n`);
});

test('Plasma 6.6 is given the mode that it made, even with the width rounded', async () => {
  const modes = [{ id: '9', size: { width: 2560, height: 1178 }, refreshRate: 119.91 }];
  const run = printing(JSON.stringify({ outputs: [{ name: 'DP-1', currentModeId: '1', modes }] }));
  expect(await kde.make(run, { name: 'DP-1' }, screenOf('2556x1178@120'))).toMatchObject({ width: 2560, id: '9' });
  expect(run.calls.map(([, argument]) => argument)).toEqual([
    'output.DP-1.addCustomMode.2556.1178.120000.reduced',
    '--json',
  ]);
});

test("Plasma 6.6 loses that custom mode, and not the user's or another output's", async () => {
  const section = (id, ...custom) =>
    `\x1b[01;32mOutput: \x1b[0;0m${id} DP-${id}\n\tModes: 1:2556x1178@120.00*\n\tCustom modes:\n${custom.map((mode, index) => `\t\t${index}: ${mode}\n`).join('')}`;
  const run = printing(
    section(1, '2560x1178@119.91') + section(2, '800x600@60.00', '2560x1178@119.91', '2560x1178@59.91'),
  );
  const warn = vi.fn();
  expect([await kde.canMake(run, { id: '2' }, warn), warn.mock.calls]).toEqual([
    true,
    [[expect.stringContaining('lowers the rates')]],
  ]);
  await kde.remove(run, { name: 'DP-2', id: '2' }, screenOf('2556x1178@120'));
  expect(run.calls.at(-1)).toEqual(['kscreen-doctor', 'output.DP-2.removeCustomMode.1']);
});
