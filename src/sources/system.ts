/** A system is a way to read and set a machine's displays: Windows, X11, or a desktop on Wayland. */
import { compareTimings, type Timing } from '../modes/mode.ts';
import { compareRateDistances, hertz, meetsRate } from '../modes/rate.ts';
import type { Warn } from './warnings.ts';

/** Starts a tool, and resolves to its standard output. */
export type Run = (tool: string, ...args: string[]) => Promise<string>;

/** What the tool was asked for may have been done, or may yet be. */
export class TimedOut extends Error {}

/** As the system lists it, before any rotation. */
export interface LiveMode extends Timing {
  readonly interlaced?: boolean;
  /** By which the tool sets it. It need not outlast a change. */
  readonly id?: string;
  /** The output has no clock, and the rate is assumed. */
  readonly untimed?: boolean;
}

/** An output's part in the layout, beside its mode. */
export interface Place {
  readonly x: number;
  readonly y: number;
  /** The rotation, as the tool names it. */
  readonly transform: string;
  readonly scale: number;
  /** Undefined on a system with no primary output. */
  readonly primary?: boolean;
  /** What `transform` comes to. */
  readonly sideways?: boolean;
  /** What else the output would lose by being switched off, in the tool's words. */
  readonly extra?: readonly string[];
}

export interface LiveOutput {
  readonly name: string;
  readonly id?: string;
  /** Its monitor's name, on Windows. */
  readonly friendlyName?: string;
  readonly primary?: boolean;
  readonly sideways: boolean;
  /** Windows has none. */
  readonly place?: Place;
  readonly modes: readonly LiveMode[];
  /** One of `modes`. Undefined if the output is switched off. */
  readonly current: LiveMode | undefined;
  /** It has no monitor, and so no list to keep to. */
  readonly takesAnyMode?: boolean;
  /** It is off, with nothing plugged in. X11 can still force it on. */
  readonly unplugged?: boolean;
}

export interface Change {
  readonly output: LiveOutput;
  /** One of the output's, or one that `make` gave. Undefined switches the output off. */
  readonly mode: LiveMode | undefined;
  /** Left out, it is up to the system. */
  readonly place?: Place;
}

/** A change may fail without throwing, so its caller reads the outputs back. */
export interface System {
  readonly name: string;
  outputs(run: Run): Promise<LiveOutput[]>;
  /** The text that a capture imports. Windows has none. */
  listing?(run: Run): Promise<string>;
  set(run: Run, changes: readonly Change[]): Promise<unknown>;
  /** Makes a mode that the output does not list. Resolves to it as the system made it. */
  make?(run: Run, output: LiveOutput, mode: Timing): Promise<LiveMode>;
  /** Whether `make` works in this version, if that is in doubt. It warns of what `make` would spoil. */
  canMake?(run: Run, output: LiveOutput, warn: Warn): Promise<boolean>;
  /** Whether `make` would give this mode for that one, if that is not by `isNear`. */
  isMadeFor?(made: Timing, asked: Timing): boolean;
  /** Whether a custom mode is listed only while it is set, as under wlroots. */
  readonly forgetsCustomModes?: boolean;
  /** Takes away what `make` left behind, if anything. */
  remove?(run: Run, output: LiveOutput, mode: Timing): Promise<unknown>;
  /** What any change may spoil for good. */
  caution?(outputs: readonly LiveOutput[]): string | undefined;
}

/** Two outputs that are off are in the same mode. */
export function isSame(a: LiveMode | undefined, b: LiveMode | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  return compareTimings(a, b) === 0 && Boolean(a.interlaced) === Boolean(b.interlaced);
}

/** Of one size, and at rates that serve each other, as 59.94 and 60 do. */
export function isNear(a: Timing | undefined, b: Timing): boolean {
  if (a?.width !== b.width || a.height !== b.height) return false;
  const rates = [hertz(a.refreshRate), hertz(b.refreshRate)];
  return meetsRate(Math.min(...rates), Math.max(...rates));
}

/** Two modelines can have one size and rate. */
export function listedAs(modes: readonly LiveMode[], mode: LiveMode): LiveMode | undefined {
  const alike = modes.filter((each) => isSame(each, mode));
  return alike.find(({ id }) => id === mode.id) ?? alike[0];
}

/** A mode's rate differs in its last digits from tool to tool, and under Plasma from change to change. */
export function nearestListed(modes: readonly LiveMode[], mode: LiveMode): LiveMode | undefined {
  const near = modes.filter((each) => isNear(each, mode) && Boolean(each.interlaced) === Boolean(mode.interlaced));
  near.sort((a, b) => compareRateDistances(a.refreshRate, b.refreshRate, mode.refreshRate));
  return listedAs(modes, mode) ?? near[0];
}
