/** A headless Wayland compositor of a test's own. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { vi } from 'vitest';
import { startXorg } from './xorg.ts';

const NOBODY = 65_534;
/** From .ci/setup. Unlike Debian 12's, it switches a headless output off. */
export const NEW_SWAY = resolve('build/sway/bin/sway');
const SWAY = { config: 'xwayland disable', sockets: { WAYLAND_DISPLAY: /^wayland-\d+$/, SWAYSOCK: /^sway-ipc/ } };
const COMPOSITORS = {
  sway: SWAY,
  'new sway': SWAY,
  // Unlike Debian's sway, it lets wlr-randr set a headless output's mode.
  phoc: { config: '[core]\nxwayland=false', sockets: { WAYLAND_DISPLAY: /^wayland-\d+$/ } },
};

/** `env` leads a client to it. */
export async function startCompositor(name: keyof typeof COMPOSITORS, outputs = 1) {
  const { config, sockets } = COMPOSITORS[name];
  const folder = mkdtempSync(join(tmpdir(), 'modematch-wayland-'));
  // Debian 12's sway runs only for an ordinary user.
  const user = process.getuid() === 0 && name !== 'new sway' ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) chownSync(folder, NOBODY, NOBODY);
  const env = { PATH: process.env.PATH, XDG_RUNTIME_DIR: folder };
  const own = {
    ...env,
    HOME: folder,
    WLR_BACKENDS: 'headless',
    WLR_RENDERER: 'pixman',
    WLR_HEADLESS_OUTPUTS: `${outputs}`,
  };
  writeFileSync(join(folder, 'config'), `${config}\n`);
  const child = spawn(name === 'new sway' ? NEW_SWAY : name, ['--config', join(folder, 'config')], {
    ...user,
    cwd: folder,
    env: own,
    stdio: 'ignore',
  });
  const exited = once(child, 'exit');
  for (const [variable, pattern] of Object.entries(sockets)) {
    const socket = await vi.waitUntil(() => readdirSync(folder).find((file) => pattern.test(file)), 30_000);
    env[variable] = join(folder, socket);
  }
  return {
    env,
    async stop() {
      child.kill('SIGKILL');
      await exited;
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

export const MUTTER = 'org.gnome.Mutter.DisplayConfig';

/** GNOME's compositor with two monitors, nested in an X server and on a bus of its own. */
export async function startMutter() {
  const folder = mkdtempSync(join(tmpdir(), 'modematch-mutter-'));
  const xorg = await startXorg(folder);
  const env = { PATH: process.env.PATH, DBUS_SESSION_BUS_ADDRESS: `unix:path=${folder}/bus` };
  const bus = spawn('dbus-daemon', ['--session', '--print-address', `--address=${env.DBUS_SESSION_BUS_ADDRESS}`]);
  await once(bus.stdout, 'data');
  const monitors = { MUTTER_DEBUG_NUM_DUMMY_MONITORS: '2', MUTTER_DEBUG_DUMMY_MODE_SPECS: '1920x1080@60:1280x800@90' };
  const own = {
    ...env,
    ...monitors,
    HOME: folder,
    XDG_RUNTIME_DIR: folder,
    DISPLAY: xorg.display,
    GSETTINGS_BACKEND: 'memory',
  };
  const mutter = spawn('mutter', ['--wayland', '--nested', '--no-x11'], { env: own, stdio: 'ignore' });
  const exited = [mutter, bus].map((child) => once(child, 'exit'));
  const call = ['--user', 'call', MUTTER, '/org/gnome/Mutter/DisplayConfig', MUTTER, 'GetCurrentState'];
  await vi.waitUntil(() => spawnSync('busctl', call, { env }).status === 0, { timeout: 50_000, interval: 200 });
  return {
    env: { ...env, WAYLAND_DISPLAY: 'wayland-0', XDG_CURRENT_DESKTOP: 'ubuntu:GNOME' },
    async stop() {
      for (const child of [mutter, bus]) child.kill('SIGKILL');
      await Promise.all([...exited, xorg.stop()]);
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
