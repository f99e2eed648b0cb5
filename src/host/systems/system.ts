/** A system is a way to read and set this machine's modes. Each is one module, and one row of systems.ts. */
import { compareTimings, type Timing } from '../../modes/mode.ts';
import { hertz, meetsRate } from '../../modes/rate.ts';
import type { Run } from './run-tool.ts';

/** As the system lists it, before any rotation. */
export interface LiveMode extends Timing {
  readonly interlaced?: boolean;
  /** By which the tool sets it. It need not outlast a change. */
  readonly id?: string;
}

export interface LiveOutput {
  readonly name: string;
  readonly id?: string;
  readonly primary?: boolean;
  readonly sideways: boolean;
  readonly scale?: string;
  readonly modes: readonly LiveMode[];
  /** One of `modes`. Undefined if the output is switched off. */
  readonly current: LiveMode | undefined;
  /** It has no monitor, and so no list to keep to. */
  readonly takesAnyMode?: boolean;
}

/** A change may fail without throwing, so its caller reads the output back. */
export interface System {
  readonly name: string;
  outputs(run: Run): Promise<LiveOutput[]>;
  /** The text that a capture imports. Windows has none. */
  listing?(run: Run): Promise<string>;
  /** `mode` is one of the output's. */
  set(run: Run, output: LiveOutput, mode: LiveMode): Promise<unknown>;
  /** Sets a mode that the output does not list. Resolves to that mode as the system made it. */
  make?(run: Run, output: LiveOutput, mode: Timing): Promise<Timing>;
  /** Whether `make` would give this mode for that one, if that is not by `isNear`. */
  isMadeFor?(made: Timing, asked: Timing): boolean;
  /** Whether a custom mode is listed only while it is set, as under wlroots. */
  readonly forgetsCustomModes?: boolean;
  /** Takes away what `make` left behind, if anything. */
  remove?(run: Run, output: LiveOutput, mode: Timing): Promise<unknown>;
}

export function isSame(a: LiveMode | undefined, b: LiveMode): boolean {
  return a !== undefined && compareTimings(a, b) === 0 && Boolean(a.interlaced) === Boolean(b.interlaced);
}

/** Of one size, and at rates that serve each other, as 59.94 and 60 do. */
export function isNear(a: Timing | undefined, b: Timing): boolean {
  if (a?.width !== b.width || a.height !== b.height) return false;
  const rates = [hertz(a.refreshRate), hertz(b.refreshRate)];
  return meetsRate(Math.min(...rates), Math.max(...rates));
}

/** `what` names a system whose modes we can neither read nor set. */
export function unsupported(what: string): string {
  return (
    `modematch works on Windows, X11, sway, KDE and compositors that serve wlr-randr, and this is ${what}. ` +
    'To give such a host more modes, use modematch advise --target edid.'
  );
}
