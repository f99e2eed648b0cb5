/** A capture tells how a host is between streams. A claim must not be promised the mode that another stream was given. */
import { type StoredMode, type Timing, turned } from '../modes/mode.ts';
import type { OutputDocument } from '../schema/profile.ts';
import { interlacedMode } from '../sources/host.ts';
import { isNear, type LiveOutput, nearestListed, type System } from '../sources/system.ts';
import type { Saved } from './apply/state.ts';

/** Whether the mode that is shown is `apply`'s doing. */
function explains({ applied, added }: Saved, shown: Timing | undefined): boolean {
  if (applied === undefined) return true;
  return shown ? [applied, ...added].some((mode) => mode && isNear(shown, mode)) : applied === null;
}

/**
 * The output as it was saved, or nothing if it was forced on with nothing plugged in. `readings` are its entries, the
 * latest first. `live` tells how it is turned now. On Windows there is none, and saved modes are turned as listed ones are.
 */
export function beforeStreams(
  system: System,
  output: OutputDocument,
  readings: readonly Saved[],
  live?: LiveOutput,
): OutputDocument[] {
  const [saved] = readings;
  if (saved === undefined) return [output];
  const { before, place } = saved;
  const [now, then] = [{ sideways: live?.sideways }, { sideways: place?.sideways ?? live?.sideways }];
  const madeAs = (mode: Timing) =>
    output.modes.find((each) => system.isMadeFor?.(turned(now, each), mode)) ??
    nearestListed(output.modes, turned(now, mode));
  const made = readings.flatMap(({ added }) => added.map(madeAs));
  const own = output.modes.filter((mode) => !made.includes(mode));
  const shown = output.desktopMode && turned(now, output.desktopMode);
  if (!readings.some((each) => explains(each, shown))) return [{ ...output, modes: own }];
  if (before === undefined && own.length === 0 && !live?.takesAnyMode) return [];

  const modes = own.map((mode) => ({ ...mode, ...turned(then, turned(now, mode)) }));
  const timing = before && turned(then, before);
  const desktopMode: StoredMode | undefined = timing && (before.interlaced ? interlacedMode(timing) : timing);
  // A custom mode of the user's is listed only while it is set.
  if (desktopMode && system.forgetsCustomModes && (saved.isCustom || live?.takesAnyMode)) modes.push(desktopMode);
  return [{ ...output, modes, desktopMode, primary: desktopMode && (place ? place.primary : output.primary) }];
}
