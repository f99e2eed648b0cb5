/** A capture tells how a host is between streams. A claim must not be promised the mode that another stream was given. */
import { compareTimings, isInterlaced, type StoredMode, turned } from '../modes/mode.ts';
import type { OutputDocument } from '../schema/profile.ts';
import { interlacedMode } from '../sources/host.ts';
import { isNear, type LiveOutput, nearestListed, type System } from '../sources/system.ts';
import type { Saved } from './apply/state.ts';

/**
 * The output as it was saved, or nothing if it was forced on with nothing plugged in. `live` tells how it is turned
 * now. On Windows there is none, and saved modes are turned as listed ones are.
 */
export function beforeStreams(
  system: System,
  output: OutputDocument,
  saved: Saved,
  live?: LiveOutput,
): OutputDocument[] {
  const { before, applied, added, place } = saved;
  const [now, then] = [{ sideways: live?.sideways }, { sideways: place?.sideways ?? live?.sideways }];
  const pictures = added.map((mode) => turned(now, mode));
  const made = pictures.flatMap(
    (mode) =>
      output.modes.find((each) => system.isMadeFor?.(turned(now, each), turned(now, mode))) ??
      nearestListed(output.modes, mode) ??
      [],
  );
  const own = output.modes.filter((mode) => !made.includes(mode));

  const shown = output.desktopMode && turned(now, output.desktopMode);
  const isOvertaken = applied !== undefined && (applied ? !isNear(shown, applied) : shown !== undefined);
  if (isOvertaken) return [{ ...output, modes: own }];
  if (before === undefined && own.length === 0 && !live?.takesAnyMode) return [];

  const modes = own.map((mode) => ({ ...mode, ...turned(then, turned(now, mode)) }));
  const timing = before && turned(then, before);
  const desktopMode: StoredMode | undefined = timing && (before.interlaced ? interlacedMode(timing) : timing);
  const isListed = modes.some(
    (mode) => timing && compareTimings(mode, timing) === 0 && isInterlaced(mode) === Boolean(before.interlaced),
  );
  // A custom mode of the user's is listed only while it is set.
  if (desktopMode && !isListed && system.forgetsCustomModes) modes.push(desktopMode);
  return [{ ...output, modes, desktopMode, primary: desktopMode && (place?.primary ?? output.primary) }];
}
