/** The built command on a display server, with a state folder of its own and no other variable. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { has, onPath } from '../../support/needs.ts';
import { CLI } from '../../support/process.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { startCompositor, startMutter } from '../../support/wayland.ts';
import { MISSING_FOR_XORG, startXorg } from '../../support/xorg.ts';

export const hasXorg = () => has('Xorg and xrandr', MISSING_FOR_XORG.length === 0 && onPath('xrandr'));

export const sunshine = (width, height, fps) => ({
  SUNSHINE_CLIENT_WIDTH: `${width}`,
  SUNSHINE_CLIENT_HEIGHT: `${height}`,
  SUNSHINE_CLIENT_FPS: `${fps}`,
  SUNSHINE_CLIENT_HDR: 'false',
});

export function machine(display = {}) {
  const env = { PATH: process.env.PATH, XDG_STATE_HOME: scratchFolder(), XDG_CONFIG_HOME: scratchFolder(), ...display };
  const folder = join(env.XDG_STATE_HOME, 'modematch');
  async function start([program, ...args], more = {}) {
    const child = spawn(program, args, { env: { ...env, ...more } });
    const [stdout, stderr, [code, signal]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, 'exit'),
    ]);
    return { code: code ?? signal, stdout, stderr };
  }
  return {
    env,
    start,
    cli: (args, more = {}) => start([process.execPath, CLI, ...args], more),
    tool: (name, ...args) => execFileSync(name, args, { env, encoding: 'utf8', stdio: 'pipe' }),
    stateFiles: () =>
      existsSync(folder)
        ? readdirSync(folder)
            .filter((name) => name !== 'apply.log')
            .map((name) => join(folder, name))
        : [],
    log: () => readFileSync(join(folder, 'apply.log'), 'utf8'),
    /** Writes Sunshine's usual file, and returns its path. */
    configure(text) {
      const file = join(env.XDG_CONFIG_HOME, 'sunshine/sunshine.conf');
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
      return file;
    },
  };
}

/** A machine with an X server that stops with the running test. */
export async function xorgMachine(more = {}) {
  const xorg = await startXorg(scratchFolder());
  onTestFinished(() => xorg.stop());
  const host = machine({ DISPLAY: xorg.display, ...more });
  return {
    ...host,
    /** Such as `1920x1080@59.96`. */
    shown: () => /^ +(\d+x\d+).* ([\d.]+)\*/m.exec(host.tool('xrandr')).slice(1).join('@'),
    /** All that X tells, but for when it last changed. */
    everything: () => host.tool('xrandr', '--verbose').replace(/Timestamp:.*/g, ''),
  };
}

export async function waylandMachine(name, outputs = 1) {
  const compositor = await (name === 'mutter' ? startMutter() : startCompositor(name, outputs));
  onTestFinished(() => compositor.stop());
  return machine(compositor.env);
}

/** Variables under which a tool is this shell script, in which `$real` is the true one. */
export function standIn(script, tool = 'xrandr') {
  const folder = scratchFolder();
  writeFileSync(join(folder, tool), `#!/bin/sh\nreal=${onPath(tool)}\n${script}\nexec $real "$@"\n`, { mode: 0o755 });
  return { PATH: `${folder}:${process.env.PATH}` };
}
