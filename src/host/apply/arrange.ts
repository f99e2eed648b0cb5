/** Changes outputs, and trusts only what it then reads. */
import { setTimeout as sleep } from 'node:timers/promises';
import { turned } from '../../modes/mode.ts';
import { messageOf } from '../../problems.ts';
import {
  type Change,
  isNear,
  isSame,
  type LiveMode,
  type LiveOutput,
  listedAs,
  type Place,
  type Run,
  type System,
  TimedOut,
} from '../../sources/system.ts';
import { timingText } from '../../streaming/advice/rules.ts';
import type { LockedDisplay } from './lock.ts';

export interface Wanted extends Omit<Change, 'output'> {
  readonly name: string;
  /** Whether the system must make the mode. */
  readonly isNew?: boolean;
}

export interface Arranged {
  /** As they are now. */
  readonly outputs: readonly LiveOutput[];
  /** Why they are not as wanted. */
  readonly failure?: string;
  /** The change may yet come. */
  readonly timedOut?: boolean;
}

/** A compositor may answer first, and change the mode a moment later. */
const READ_AGAIN_MS = [100, 400];

export function modeText(output: LiveOutput, mode: LiveMode | undefined): string {
  return mode ? timingText(turned(output, mode)) : 'no mode';
}

export function outputNamed(outputs: readonly LiveOutput[], name: string): LiveOutput {
  const output = outputs.find((each) => each.name === name);
  if (output === undefined) throw new Error(`The output "${name}" is gone.`);
  return output;
}

/** An output that is off has no place, but on X11 it can be the primary one. */
function isPlaced({ current, place }: LiveOutput, wanted: Place | undefined): boolean {
  if (!wanted || !place) return true;
  return current ? JSON.stringify(place) === JSON.stringify(wanted) : place.primary === wanted.primary;
}

async function changeFor(
  system: System,
  run: Run,
  output: LiveOutput,
  { mode, isNew, place }: Wanted,
): Promise<Change> {
  const moved = isPlaced(output, place) ? undefined : place;
  if (isSame(output.current, mode)) return { output, mode: output.current, place: moved };
  const settable =
    mode && (listedAs(output.modes, mode) ?? (isNew ? await system.make?.(run, output, mode) : undefined));
  if (mode && !settable) throw new Error('It is no longer listed.');
  return { output, mode: settable, place: moved };
}

function missOf({ output, mode }: Change, now: LiveOutput, cause?: string): string {
  if (isSame(now.current, mode)) return `"${now.name}" did not go to its place. ${cause}`;
  const what = mode ? `take ${modeText(output, mode)}` : 'go off';
  return `"${now.name}" did not ${what}. ${cause ?? `It is in ${modeText(now, now.current)} instead.`}`;
}

/** It never switches the last output off. `run` is for the change itself. Throws only if an output cannot be read. */
export async function arrange(
  display: LockedDisplay,
  from: readonly LiveOutput[],
  wanted: readonly Wanted[],
  run: Run,
): Promise<Arranged> {
  const { system } = display;
  const pending = wanted
    .map((each) => ({ ...each, output: outputNamed(from, each.name) }))
    .filter(({ output, mode, place }) => !isSame(output.current, mode) || !isPlaced(output, place));
  if (pending.length === 0) return { outputs: from };

  const changes: Change[] = [...pending];
  let error: unknown;
  try {
    const staysOn = (output: LiveOutput) =>
      (pending.find((each) => each.output === output) ?? { mode: output.current }).mode;
    if (!from.some(staysOn)) throw new Error('No other output is on.');
    for (const [index, each] of pending.entries()) changes[index] = await changeFor(system, run, each.output, each);
    await system.set(run, changes);
  } catch (thrown) {
    error = thrown;
  }

  const timedOut = error instanceof TimedOut;
  const cause = error === undefined ? undefined : messageOf(error);
  function isMissed({ output, mode, place }: Change, index: number): boolean {
    const now = outputNamed(outputs, output.name);
    // A new mode's clock has whole steps, so it misses its rate by a little.
    const isMade = mode && pending[index]?.isNew && (!cause || !isSame(now.current, output.current));
    return (
      !(isMade ? isNear(now.current, mode) : isSame(now.current, mode)) ||
      (cause !== undefined && !isPlaced(now, place))
    );
  }
  let outputs = await system.outputs(display.run);
  for (const pause of READ_AGAIN_MS) {
    if ((cause && !timedOut) || !changes.some(isMissed)) break;
    await sleep(pause);
    outputs = await system.outputs(display.run);
  }
  const missed = changes.find(isMissed);
  if (missed === undefined) return { outputs };
  return { outputs, timedOut, failure: missOf(missed, outputNamed(outputs, missed.output.name), cause) };
}
