/** What no display server here can show: a monitor's list under Wayland, Plasma 6.6, and the refusals. */
import { expect, test } from 'vitest';
import { kde } from '../../src/host/systems/kde.ts';
import { runUntil } from '../../src/host/systems/run-tool.ts';
import { sway } from '../../src/host/systems/sway.ts';
import { currentSession } from '../../src/host/systems/systems.ts';
import { wlrRandr } from '../../src/host/systems/wlr-randr.ts';
import { x11 } from '../../src/host/systems/x11.ts';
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
  ['wlr-randr wayland-1', 'linux', { ...WAYLAND, XDG_CURRENT_DESKTOP: 'Hyprland' }],
])('%s is found on %s with %j', (name, platform, env) => {
  expect(currentSession(env, platform).name).toBe(name);
});

test.each([
  ['linux', { ...WAYLAND, XDG_CURRENT_DESKTOP: 'ubuntu:GNOME' }, /this is ubuntu:GNOME on Wayland\. .*--target edid/],
  ['darwin', { DISPLAY: ':0' }, /this is darwin\. .*--target edid/],
  ['linux', {}, /Neither DISPLAY nor WAYLAND_DISPLAY is set/],
])('%s with %j is refused', (platform, env, message) => {
  expect(() => currentSession(env, platform)).toThrow(message);
});

test('a compositor that does not serve wlr-randr is refused', async () => {
  const run = () => Promise.reject(new Error("compositor doesn't support wlr-output-management-unstable-v1"));
  await expect(wlrRandr.outputs(run)).rejects.toThrow(/on Wayland\. .*--target edid/);
});

test.each(['XWAYLAND0 connected 800x600+0+0', 'DP-1 connected 800x600+0+0\n\tRANDR Emulation: 1 '])(
  'Xwayland is refused by %j',
  (text) => expect(x11.outputs(printing(text))).rejects.toThrow(/Xwayland/),
);

test("X11 offers no mode above the screen's maximum", async () => {
  const screen = 'Screen 0: minimum 8 x 8, current 800 x 600, maximum 1920 x 1920';
  const [{ modes }] = await x11.outputs(printing(`${screen}\nA connected\n  2560x1440 60.00\n  1920x1080 60.00\n`));
  expect(modes).toMatchObject([{ width: 1920 }]);
});

test.each([
  [sway, "swaymsg's JSON", ['swaymsg', 'output "DP-1" mode 2560x1440@59.95Hz']],
  [wlrRandr, "wlr-randr's new text", ['wlr-randr', '--output', 'DP-1', '--mode', '2560x1440@59.95Hz']],
  [kde, "kscreen-doctor's JSON", ['kscreen-doctor', 'output.DP-1.mode.0']],
])("$name sets a turned monitor's mode unturned, and to the millihertz", async (system, name, call) => {
  const run = printing(listing(name));
  const [output, off] = await system.outputs(run);
  expect([output.sideways, output.current, off.current]).toMatchObject([true, screenOf('2560x1440@143.91'), undefined]);
  await system.set(
    run,
    output,
    output.modes.find(({ refreshRate }) => refreshRate.numerator === 1199),
  );
  expect(run.calls.at(-1)).toEqual(call);
});

test("an output's name never becomes more of a command", async () => {
  const [run, mode] = [printing(''), { ...screenOf('800x600@60'), id: '5' }];
  await kde.set(run, { name: 'a.disable', id: '3' }, mode);
  await expect(sway.set(run, { name: 'a"; exec b' }, mode)).rejects.toThrow('cannot name the output');
  expect(run.calls).toEqual([['kscreen-doctor', 'output.3.mode.5']]);
  const name = '$(a) b; "c"';
  expect(await runUntil()(process.execPath, '--print', 'process.argv[1]', name)).toBe(`${name}\n`);
});

test('Plasma 6.6 is given the mode that it made, even with the width rounded', async () => {
  const modes = [{ id: '9', size: { width: 2560, height: 1178 }, refreshRate: 119.91 }];
  const run = printing(JSON.stringify({ outputs: [{ name: 'DP-1', currentModeId: '1', modes }] }));
  expect(await kde.make(run, { name: 'DP-1' }, screenOf('2556x1178@120'))).toMatchObject({ width: 2560 });
  expect(run.calls.map(([, argument]) => argument)).toEqual([
    'output.DP-1.addCustomMode.2556.1178.120000.reduced',
    '--json',
    'output.DP-1.mode.9',
  ]);
});

test("Plasma 6.6 loses that custom mode, and not the user's or another output's", async () => {
  const section = (id, ...custom) =>
    `\x1b[01;32mOutput: \x1b[0;0m${id} DP-${id}\n\tModes: 1:2556x1178@120.00*\n\tCustom modes:\n${custom.map((mode, index) => `\t\t${index}: ${mode}\n`).join('')}`;
  const run = printing(
    section(1, '2560x1178@119.91') + section(2, '800x600@60.00', '2560x1178@119.91', '2560x1178@59.91'),
  );
  await kde.remove(run, { name: 'DP-2', id: '2' }, screenOf('2556x1178@120'));
  expect(run.calls.at(-1)).toEqual(['kscreen-doctor', 'output.DP-2.removeCustomMode.1']);
});
