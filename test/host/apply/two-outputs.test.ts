/** A monitor and a second display, on each real display server. */
import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { timingText } from '../../../src/streaming/advice/rules.ts';
import { FULL, has, onPath } from '../../support/needs.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { MUTTER, NEW_SWAY } from '../../support/wayland.ts';
import { hasXorg, standIn, sunshine, waylandMachine, xorgMachine } from './machine.ts';

const CLEAN = { code: 0, stderr: '' };
const CLIENT = sunshine(1280, 800, 60);
const TOOLS = ['swaymsg', 'wlr-randr', 'kscreen-doctor', 'mutter', 'dbus-daemon', 'busctl'];

/** Each has a layout that no default would give, and tells by name the size and all else of each output that is on. */
async function xorg(more = {}) {
  const host = await xorgMachine(more);
  const xrandr = (words) => host.tool('xrandr', ...words.split(' '));
  xrandr('--addmode DUMMY1 1280x720');
  xrandr('--output DUMMY1 --mode 1280x720 --pos 0x0 --output DUMMY0 --pos 1280x100 --primary');
  const on = () => xrandr('--verbose').matchAll(/^(\S+) connected (primary )?(\d+x\d+)(\S+ \S+)/gm);
  return {
    ...host,
    layout: () =>
      Object.fromEntries(Array.from(on(), ([, name, primary, size, rest]) => [name, [size, primary, rest]])),
    switchOff: () => xrandr('--output DUMMY1 --off'),
  };
}

const kde = () =>
  xorg({
    XDG_CURRENT_DESKTOP: 'KDE',
    XDG_SESSION_TYPE: 'wayland',
    XDG_RUNTIME_DIR: scratchFolder(),
    QT_QPA_PLATFORM: 'xcb',
    KSCREEN_BACKEND: 'XRandR',
    KSCREEN_BACKEND_INPROCESS: '1',
  });

async function sway() {
  const host = await waylandMachine('new sway', 2);
  const swaymsg = (...words) => JSON.parse(host.tool('swaymsg', ...words));
  swaymsg(
    'output HEADLESS-1 mode --custom 1920x1080@75Hz position 1280 100 transform 90 scale 1.5; output HEADLESS-2 position 0 0',
  );
  const entry = ({ name, current_mode: mode, rect, scale, transform }) => [
    name,
    [`${mode.width}x${mode.height}`, mode, rect, scale, transform],
  ];
  return {
    ...host,
    layout: () =>
      Object.fromEntries(
        swaymsg('-t', 'get_outputs')
          .filter(({ active }) => active)
          .map(entry),
      ),
    switchOff: () => swaymsg('output HEADLESS-2 disable'),
  };
}

async function wlrRandr() {
  const host = await sway();
  return { ...host, cli: (args, more) => host.cli(args, { ...more, SWAYSOCK: '' }) };
}

async function mutter() {
  const host = await waylandMachine('mutter');
  const call = (...words) =>
    host.tool('busctl', '--user', '--json=short', 'call', MUTTER, '/org/gnome/Mutter/DisplayConfig', MUTTER, ...words);
  const state = () => JSON.parse(call('GetCurrentState')).data;
  const configure = (words) =>
    call('ApplyMonitorsConfig', 'uua(iiduba(ssa{sv}))a{sv}', `${state()[0]}`, '1', ...words.split(' '), '0');
  const MONITOR = '2 1 true 1 LVDS1 1920x1080@60.000 0';
  configure(`2 0 0 2 0 false 1 LVDS2 1920x1080@60.000 0 1920 900 ${MONITOR}`);
  function layout() {
    const [, monitors, logicals] = state();
    const modeOf = (name) => monitors.find(([[each]]) => each === name)[1].find((mode) => mode[6]['is-current'])[0];
    const entries = logicals.flatMap((each) =>
      each[5].map(([name]) => [name, [...modeOf(name).split('@'), ...each.slice(0, 5)]]),
    );
    return Object.fromEntries(entries);
  }
  return { ...host, layout, arrange: configure, switchOff: () => configure(`1 0 0 ${MONITOR}`) };
}

const sizesOf = (host) => Object.fromEntries(Object.entries(host.layout()).map(([name, [size]]) => [name, size]));

const timingOf = (mode) => mode && timingText(mode);
const essentials = ({ name, primary, desktopMode, modes }) => [
  name,
  // sway has no primary output, so a capture takes whichever it lists first.
  !name.startsWith('HEADLESS') && Boolean(primary),
  timingOf(desktopMode),
  modes.map(timingOf),
];

const canRun =
  FULL && hasXorg() && has(`${TOOLS.join(', ')} and ${NEW_SWAY}`, TOOLS.every(onPath) && existsSync(NEW_SWAY));

describe.skipIf(!canRun).each([
  { name: 'Xorg', start: xorg, tool: 'xrandr', monitor: 'DUMMY0', plug: 'DUMMY1' },
  { name: 'sway', start: sway, tool: 'swaymsg', monitor: 'HEADLESS-1', plug: 'HEADLESS-2' },
  { name: 'wlr-randr', start: wlrRandr, tool: 'wlr-randr', monitor: 'HEADLESS-1', plug: 'HEADLESS-2' },
  { name: 'mutter', start: mutter, tool: 'busctl', monitor: 'LVDS1', plug: 'LVDS2' },
  { name: 'kscreen-doctor', start: kde, tool: 'kscreen-doctor', monitor: 'DUMMY0', plug: 'DUMMY1' },
])('on $name', ({ start, tool, monitor, plug }) => {
  async function expectRestored(host, layout) {
    expect(await host.cli(['restore'])).toMatchObject(CLEAN);
    expect([host.layout(), host.stateFiles()]).toEqual([layout, []]);
  }

  test("the output that Sunshine's file names changes, and with no file the guess is told", async () => {
    const host = await start();
    const first = host.layout();
    const { stderr } = await host.cli(['apply', '--dry-run'], CLIENT);
    expect([monitor, plug, '--output'].filter((word) => !stderr.includes(word))).toEqual([]);
    host.configure(`output_name = ${plug}\n`);
    expect(await host.cli(['apply'], CLIENT)).toMatchObject(CLEAN);
    expect(sizesOf(host)).toEqual({ [monitor]: '1920x1080', [plug]: '1280x800' });
    await expectRestored(host, first);
  });

  test.each([
    ['--only', false, true],
    ['an output that was off', true, false],
    ['--only on an output that was off', true, true],
  ])('%s shows in no capture, and comes back to the very same layout', async (_, wasOff, only) => {
    const host = await start();
    if (wasOff) host.switchOff();
    const first = host.layout();
    const captured = async () =>
      JSON.parse((await host.cli(['capture'])).stdout)
        .adapters[0].outputs.map(essentials)
        .sort();
    const profile = await captured();
    expect(await host.cli(['apply', '--output', plug, ...(only ? ['--only'] : [])], CLIENT)).toMatchObject(CLEAN);
    expect(await captured()).toEqual(profile);
    expect(sizesOf(host)).toEqual({ [monitor]: only ? undefined : '1920x1080', [plug]: '1280x800' });
    await expectRestored(host, first);
  });

  test.each([
    ['apply', 'on'],
    ['apply', 'off'],
    ['restore', 'off'],
  ])(
    'after %s is killed at each step with the output %s at first, one is on and restore works',
    { timeout: 240_000 },
    async (victim, state) => {
      const host = await start();
      if (state === 'off') host.switchOff();
      const [first, applying] = [host.layout(), ['apply', '--output', plug, '--only']];
      let step = 0;
      for (let code = 'SIGKILL'; code === 'SIGKILL'; ) {
        const killing = standIn(
          `echo >>$0.calls; [ $(wc -l <$0.calls) = ${++step} ] && { $real "$@"; kill -9 $PPID; exit; }`,
          tool,
        );
        if (victim === 'restore') await host.cli(applying, CLIENT);
        ({ code } = await host.cli(victim === 'apply' ? applying : ['restore'], { ...CLIENT, ...killing }));
        expect(host.layout()).not.toEqual({});
        await expectRestored(host, first);
      }
      expect(step).toBeGreaterThan(4);
    },
  );
});

test.skipIf(!canRun)('on sway, a display that stays away makes no later stream end in the old layout', async () => {
  const host = await sway();
  host.tool('swaymsg', 'create_output');
  await host.cli(['apply', '--output', 'HEADLESS-2', '--only'], CLIENT);
  host.tool('swaymsg', 'output HEADLESS-3 unplug');
  expect((await host.cli(['restore'])).stderr).toContain('"HEADLESS-3" is gone');
  host.tool('swaymsg', 'output HEADLESS-1 mode --custom 2560x1440@60Hz scale 2 position 0 720');
  const own = host.layout();
  await host.cli(['apply', '--output', 'HEADLESS-2'], CLIENT);
  await host.cli(['restore']);
  expect(host.layout()).toEqual(own);
});

test.skipIf(!canRun)('on mutter, monitors that mirror each other part for a stream, and mirror again', async () => {
  const host = await mutter();
  host.arrange('1 0 0 1 0 true 2 LVDS1 1920x1080@60.000 0 LVDS2 1920x1080@60.000 0');
  const first = host.layout();
  expect(await host.cli(['apply', '--output', 'LVDS2'], CLIENT)).toMatchObject(CLEAN);
  expect(sizesOf(host)).toEqual({ LVDS1: '1920x1080', LVDS2: '1280x800' });
  expect(await host.cli(['restore'])).toMatchObject(CLEAN);
  expect(host.layout()).toEqual(first);
});
