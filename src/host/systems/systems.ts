/** Which system this process runs on. */
import { type Environment, isDesktop } from '../../sources/linux/wayland/desktop.ts';
import { DESKTOPS } from '../../sources/linux/wayland/desktops.ts';
import type { System } from '../../sources/system.ts';
import { windows } from './windows.ts';
import { GAMESCOPE_REFUSAL, x11 } from './x11.ts';

export interface Session {
  readonly system: System;
  /** Tells it from the user's other display servers, as `X11 :1` does. */
  readonly name: string;
}

export function currentSession(env: Environment = process.env, platform: string = process.platform): Session {
  if (platform === 'win32') return { system: windows, name: windows.name };
  if (platform !== 'linux') {
    const name = platform === 'darwin' ? 'macOS' : platform;
    throw new Error(`modematch reads and sets modes on Windows and Linux, and this is ${name}.`);
  }
  if (isDesktop(env, 'gamescope')) throw new Error(GAMESCOPE_REFUSAL);
  const desktop = DESKTOPS.find(({ fits }) => fits(env));
  if (desktop) {
    const name = desktop.sessionName?.(env) ?? `${desktop.name} ${env.WAYLAND_DISPLAY ?? ''}`;
    return { system: desktop, name: name.trim() };
  }
  // ":0.0" is ":0".
  if (env.DISPLAY) return { system: x11, name: `${x11.name} ${env.DISPLAY.replace(/\.0$/, '')}` };
  throw new Error(
    "Neither DISPLAY nor WAYLAND_DISPLAY is set. Run this in the desktop's session, or set one as it is there.",
  );
}
