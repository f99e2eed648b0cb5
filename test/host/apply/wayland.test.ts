/** The round trip through each Wayland system's real tool. */

import { describe, expect, test } from 'vitest';
import { closestMatch } from '../../../src/index.ts';
import { FULL, has, onPath } from '../../support/needs.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { hasXorg, waylandMachine as on, sunshine, xorgMachine } from './machine.ts';

const CLEAN = { code: 0, stderr: '' };
const [DECK, PHONE] = [sunshine(1280, 800, 60), sunshine(2556, 1179, 120)];
const TOOLS = ['sway', 'phoc', 'wlr-randr', 'kscreen-doctor'];

const desktopOf = async (host) => JSON.parse((await host.cli(['capture'])).stdout).adapters[0].outputs[0].desktopMode;

describe.skipIf(!FULL || !has(TOOLS.join(', '), TOOLS.every(onPath)) || !hasXorg())('apply and restore', () => {
  test('on headless sway, which takes any mode', async () => {
    const host = await on('sway');
    const output = () => JSON.parse(host.tool('swaymsg', '-t', 'get_outputs'))[0];
    const first = output();
    const promised = closestMatch(JSON.parse((await host.cli(['capture'])).stdout), '1280x800@60', {
      policy: 'streaming',
    });
    expect(promised).toMatchObject({ created: true, exact: true });
    expect(await host.cli(['apply'], DECK)).toMatchObject(CLEAN);
    expect(output().current_mode).toEqual({ width: 1280, height: 800, refresh: 60_000 });
    expect(await host.cli(['apply', '--add'], PHONE)).toMatchObject(CLEAN);
    expect(output().current_mode).toEqual({ width: 2556, height: 1178, refresh: 120_000 });
    expect(await desktopOf(host)).toMatchObject({ width: 1280, height: 720 });
    expect(await host.cli(['restore'])).toMatchObject(CLEAN);
    expect(output()).toEqual(first);
  });

  test('leave the rotation and the scale alone', async () => {
    const host = await on('sway');
    host.tool('swaymsg', 'output HEADLESS-1 transform 90 scale 2');
    const output = () => JSON.parse(host.tool('swaymsg', '-t', 'get_outputs'))[0];
    const first = output();
    expect(await host.cli(['apply'], DECK)).toMatchObject(CLEAN);
    expect(output()).toMatchObject({ rect: { width: 640, height: 400 }, transform: '90', scale: 2 });
    expect(await host.cli(['restore'])).toMatchObject(CLEAN);
    expect(output()).toEqual(first);
  });

  test('through wlr-randr, on headless phoc', async () => {
    const host = await on('phoc');
    const first = host.tool('wlr-randr');
    expect(await host.cli(['apply'], DECK)).toMatchObject(CLEAN);
    expect(host.tool('wlr-randr')).toContain('1280x800 px, 60.000000 Hz (current)');
    expect(await host.cli(['apply', '--add'], PHONE)).toMatchObject(CLEAN);
    expect(host.tool('wlr-randr')).toContain('2556x1178 px, 120.000000 Hz (current)');
    expect(await desktopOf(host)).toMatchObject({ width: 1280, height: 720 });
    expect(await host.cli(['restore'])).toMatchObject(CLEAN);
    expect(host.tool('wlr-randr')).toBe(first);
  });

  test("through Plasma 5's kscreen-doctor, which makes no mode, with X for its backend", async () => {
    const session = { XDG_CURRENT_DESKTOP: 'KDE', XDG_SESSION_TYPE: 'wayland', XDG_RUNTIME_DIR: scratchFolder() };
    const backend = { QT_QPA_PLATFORM: 'xcb', KSCREEN_BACKEND: 'XRandR', KSCREEN_BACKEND_INPROCESS: '1' };
    const x = await xorgMachine({ ...session, ...backend });
    const first = x.tool('xrandr');
    expect((await x.cli(['apply', '--add', '--dry-run'], PHONE)).stdout).toMatch(/^DUMMY0 stays in 1920x1080/);
    expect(await x.cli(['apply', '--add'], PHONE)).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^modematch: warning: This system cannot make a mode at run time.*\n$/),
    });
    expect(x.shown()).toBe('1920x1080@59.96');
    expect(await x.cli(['apply'], DECK)).toMatchObject(CLEAN);
    expect(x.shown()).toBe('1280x800@59.81');
    expect(await desktopOf(x)).toMatchObject({ width: 1920, height: 1080 });
    expect(await x.cli(['restore'])).toMatchObject(CLEAN);
    expect(x.tool('xrandr')).toBe(first);
  });
});
