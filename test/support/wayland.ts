/** A headless Wayland compositor of a test's own. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';

const NOBODY = 65_534;
const COMPOSITORS = {
  sway: { config: 'xwayland disable', sockets: { WAYLAND_DISPLAY: /^wayland-\d+$/, SWAYSOCK: /^sway-ipc/ } },
  // Unlike Debian's sway, it lets wlr-randr set a headless output's mode.
  phoc: { config: '[core]\nxwayland=false', sockets: { WAYLAND_DISPLAY: /^wayland-\d+$/ } },
};

/** `env` leads a client to it. */
export async function startCompositor(name: keyof typeof COMPOSITORS) {
  const { config, sockets } = COMPOSITORS[name];
  const folder = mkdtempSync(join(tmpdir(), `modematch-${name}-`));
  // sway runs only for an ordinary user.
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) chownSync(folder, NOBODY, NOBODY);
  const env = { PATH: process.env.PATH, XDG_RUNTIME_DIR: folder };
  const own = { ...env, HOME: folder, WLR_BACKENDS: 'headless', WLR_RENDERER: 'pixman' };
  writeFileSync(join(folder, 'config'), `${config}\n`);
  const child = spawn(name, ['--config', join(folder, 'config')], { ...user, cwd: folder, env: own, stdio: 'ignore' });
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
