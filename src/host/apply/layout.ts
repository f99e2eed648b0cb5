/** The layout to go back to. */
import type { Timing } from '../../modes/mode.ts';
import {
  isNear,
  isSame,
  type LiveMode,
  type LiveOutput,
  listedAs,
  nearestListed,
  type System,
} from '../../sources/system.ts';
import type { Warn } from '../../sources/warnings.ts';
import { modeText } from './arrange.ts';
import type { LockedDisplay } from './lock.ts';
import { readState, type Saved } from './state.ts';

/** A mode that a monitor no longer lists is never forced on it: it may be another monitor. */
export function wayBack(output: LiveOutput, before: LiveMode, { isCustom }: Saved): LiveMode | undefined {
  const mayMake = isCustom || output.takesAnyMode;
  return mayMake ? (listedAs(output.modes, before) ?? before) : nearestListed(output.modes, before);
}

/** Whether an added mode is one of these. Someone may have made it their own since. */
export function isInUse(system: System, added: Timing, modes: readonly (Timing | undefined)[]): boolean {
  return modes.some((mode) => mode && (system.isMadeFor ?? isNear)(mode, added));
}

/** An earlier run's entry stays, but for what someone else has changed since. A useless one must not cost a stream its mode. */
function entryOf(system: System, output: LiveOutput, earlier: Saved | undefined, warn: Warn): Saved {
  const { name, current } = output;
  // Only once it has been left can a custom mode be told from a listed one.
  const present = { before: current, isCustom: system.forgetsCustomModes };
  if (earlier === undefined) return { output: name, ...present, place: output.place, added: [], isBystander: true };

  const { applied, ...entry } = earlier;
  const isOvertaken = applied !== undefined && !isSame(current, applied ?? undefined);
  // An output that `apply` switched on is not the user's for being in another mode.
  const staysOff = entry.before === undefined && applied;
  if ((isOvertaken && !staysOff) || isSame(current, entry.before)) return { ...entry, ...present };
  if (!entry.before || !current || wayBack(output, entry.before, entry)) return entry;
  warn(`"${name}" no longer has its saved mode ${modeText(output, entry.before)}. The present one is saved instead.`);
  return { ...entry, ...present };
}

const isUnderWay = (earlier?: Saved): boolean => earlier !== undefined && earlier.applied === undefined;

/** With `insists`, what others have changed since an earlier run is not kept. */
export function layoutToSave(
  { system, file }: LockedDisplay,
  outputs: readonly LiveOutput[],
  target: LiveOutput,
  insists: boolean,
  warn: Warn,
): Saved[] {
  const stored = readState(file);
  if (stored === undefined) warn(`${file} is damaged. The present layout is saved instead.`);
  const earlier = (stored ?? []).map((each) => (insists ? { ...each, applied: undefined } : each));
  const earlierOf = ({ name }: LiveOutput): Saved | undefined => earlier.find(({ output }) => output === name);
  // Windows gives no places. There Sunshine changes the layout, and puts it back.
  const isInLayout = ({ place, current, unplugged, primary }: LiveOutput) => (current ? place : !unplugged || primary);
  const inLayout = outputs.filter((output) => output === target || earlierOf(output) || isInLayout(output));
  const saved = inLayout.map((output) => ({ output, entry: entryOf(system, output, earlierOf(output), warn) }));
  // Places fit only as a set. The present ones count once nothing of an earlier stream is left.
  const isAtRest = saved.every(
    ({ output, entry }) => isSame(output.current, entry.before) && !isUnderWay(earlierOf(output)),
  );
  const entries = saved.map(({ output, entry }) => ({
    ...entry,
    place: isAtRest ? output.place : (entry.place ?? output.place),
    isBystander: entry.isBystander && output !== target,
  }));
  return [...entries, ...earlier.filter(({ output }) => outputs.every(({ name }) => name !== output))];
}

/** Notes how `apply` leaves the outputs. */
export function asLeft(system: System, saved: readonly Saved[], outputs: readonly LiveOutput[]): Saved[] {
  return saved.map((entry) => {
    const output = outputs.find(({ name }) => name === entry.output);
    if (output === undefined) return entry;
    const isCustom =
      system.forgetsCustomModes && entry.isCustom && entry.before && !listedAs(output.modes, entry.before);
    return { ...entry, isCustom, applied: output.current ?? null };
  });
}
