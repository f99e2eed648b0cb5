import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../support/scratch.ts';
import { machine, sunshine } from './machine.ts';

const CLEAN = { code: 0, stderr: '' };
const PHONE = sunshine(2556, 1179, 120);
const ON = { y: 0, disabled: false, mirrorOf: 'none' };
const MONITOR = {
  ...{ ...ON, name: 'DP-1', make: 'Acme', width: 1920, height: 1080, refreshRate: 60, x: 0, scale: 1.88, transform: 1 },
  ...{ currentFormat: 'XRGB2101010', availableModes: ['1920x1080@60.00Hz', '1280x720@60.00Hz'] },
};
const HEADLESS = {
  ...{ ...ON, name: 'stream', make: '', width: 2400, height: 1080, refreshRate: 90, x: 576, scale: 1.5, transform: 0 },
  ...{ currentFormat: 'XRGB8888', availableModes: ['1920x1080@0.06Hz'] },
};

describe.skipIf(process.platform !== 'linux').each([
  ['its own language', false, { HYPRLAND_INSTANCE_SIGNATURE: 'abc' }],
  ['Lua, in a service that lacks the instance', true, {}],
])('on Hyprland configured in %s', (_, lua, more) => {
  function hyprland(monitors) {
    const folder = scratchFolder();
    const file = join(folder, 'state.json');
    symlinkSync(join(import.meta.dirname, 'hyprctl.mjs'), join(folder, 'hyprctl'));
    writeFileSync(file, JSON.stringify({ lua, monitors, rules: [], errors: 0 }));
    const session = { XDG_CURRENT_DESKTOP: 'Hyprland', WAYLAND_DISPLAY: 'wayland-1', ...more };
    const host = machine({ ...session, HYPRLAND_STATE: file, PATH: `${folder}:${process.env.PATH}` });
    return { ...host, state: () => JSON.parse(readFileSync(file, 'utf8')) };
  }

  test("a headless output of any name gets the client's mode on a still desktop, and its custom one back", async () => {
    const host = hyprland([MONITOR, HEADLESS]);
    expect(await host.cli(['apply', '--output', 'stream', '--only'], PHONE)).toMatchObject(CLEAN);
    expect(host.state().monitors).toMatchObject([
      { disabled: true },
      { width: 2556, height: 1178, refreshRate: 120, x: 0 },
    ]);
    expect(await host.cli(['restore'])).toMatchObject(CLEAN);
    expect(host.state()).toMatchObject({ monitors: [MONITOR, HEADLESS], errors: 0 });
  });

  test('a monitor keeps to its list, and keeps its rotation and depth', async () => {
    const host = hyprland([MONITOR, { ...HEADLESS, disabled: true }]);
    expect((await host.cli(['apply'], sunshine(700, 1250, 60))).stdout).toContain(
      'DP-1 went from 1080x1920@60 to 720x1280@60',
    );
    expect(host.state().monitors[0]).toMatchObject({ width: 1280, transform: 1, currentFormat: 'XRGB2101010' });
  });

  test('capture tells that the headless output creates modes', async () => {
    const { outputs } = JSON.parse((await hyprland([MONITOR, HEADLESS]).cli(['capture'])).stdout).adapters[0];
    expect(outputs.map(({ createsModes }) => createsModes)).toEqual([undefined, true]);
  });
});
