/** Which system this process runs on. */
import { kde } from './kde.ts';
import { sway } from './sway.ts';
import { type System, unsupported } from './system.ts';
import { windows } from './windows.ts';
import { wlrRandr } from './wlr-randr.ts';
import { x11 } from './x11.ts';

type Environment = NodeJS.ProcessEnv;

export interface Session {
  readonly system: System;
  /** Tells it from the user's other display servers, as `X11 :1` does. */
  readonly name: string;
}

const isWayland = (env: Environment): boolean => Boolean(env.WAYLAND_DISPLAY) || env.XDG_SESSION_TYPE === 'wayland';
const isDesktop = (env: Environment, name: string): boolean =>
  Boolean(env.XDG_CURRENT_DESKTOP?.split(':').includes(name));

/** The first row that fits wins. `server` is the variable that names the display server. */
const SYSTEMS: readonly { system: System; platform: string; server?: string; fits(env: Environment): unknown }[] = [
  { system: windows, platform: 'win32', fits: () => true },
  { system: sway, platform: 'linux', server: 'SWAYSOCK', fits: (env) => env.SWAYSOCK },
  { system: kde, platform: 'linux', server: 'WAYLAND_DISPLAY', fits: (env) => isWayland(env) && isDesktop(env, 'KDE') },
  {
    system: wlrRandr,
    platform: 'linux',
    server: 'WAYLAND_DISPLAY',
    fits: (env) => isWayland(env) && !isDesktop(env, 'GNOME'),
  },
  { system: x11, platform: 'linux', server: 'DISPLAY', fits: (env) => !isWayland(env) && env.DISPLAY },
];

export function currentSession(env: Environment = process.env, platform: string = process.platform): Session {
  const row = SYSTEMS.find((each) => each.platform === platform && each.fits(env));
  if (row) {
    // ":0.0" is ":0".
    const server = (row.server && env[row.server]?.replace(/\.0$/, '')) ?? '';
    return { system: row.system, name: `${row.system.name} ${server}`.trim() };
  }
  if (platform !== 'linux') throw new Error(unsupported(platform));
  if (isWayland(env)) throw new Error(unsupported(`${env.XDG_CURRENT_DESKTOP} on Wayland`));
  throw new Error(
    "Neither DISPLAY nor WAYLAND_DISPLAY is set. Run this in the desktop's session, or set one as it is there.",
  );
}
