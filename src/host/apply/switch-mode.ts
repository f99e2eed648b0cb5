/** Changes an output's mode, and trusts only what it then reads. */

import { setTimeout as sleep } from 'node:timers/promises';
import { turned } from '../../modes/mode.ts';
import { messageOf, quote } from '../../problems.ts';
import { timingText } from '../../streaming/advice/rules.ts';
import type { Run } from '../systems/run-tool.ts';
import { isNear, isSame, type LiveMode, type LiveOutput } from '../systems/system.ts';
import type { LockedDisplay } from './lock.ts';
import type { Candidate } from './pick.ts';

export interface Switched {
  /** As it is now. */
  readonly output: LiveOutput;
  /** Why it is not in the mode. */
  readonly failure?: string;
}

/** A compositor may answer first, and change the mode a moment later. */
const READ_AGAIN_MS = [100, 400];

export function modeText(output: LiveOutput, mode: LiveMode | undefined): string {
  return mode ? timingText(turned(output, mode)) : 'no mode';
}

/** Two modelines can have one size and rate. */
export function listedAs({ modes }: LiveOutput, mode: LiveMode): LiveMode | undefined {
  const alike = modes.filter((each) => isSame(each, mode));
  return alike.find(({ id }) => id === mode.id) ?? alike[0];
}

export async function readOutput({ system, run }: LockedDisplay, name: string): Promise<LiveOutput> {
  const output = (await system.outputs(run)).find((each) => each.name === name);
  if (output === undefined) throw new Error(`The output ${quote(name)} is gone.`);
  return output;
}

/** `run` is for the change itself. Throws only if the output cannot be read back. */
export async function switchMode(
  display: LockedDisplay,
  from: LiveOutput,
  { mode, isNew }: Candidate,
  run: Run,
): Promise<Switched> {
  if (isSame(from.current, mode)) return { output: from };
  const { system } = display;
  let expected = mode;
  let failure: string | undefined;
  try {
    const listed = listedAs(from, mode);
    if (listed) await system.set(run, from, listed);
    else if (isNew && system.make) expected = await system.make(run, from, mode);
    else failure = 'It is no longer listed.';
  } catch (error) {
    failure = messageOf(error);
  }

  // A new mode's clock has whole steps, so it misses its rate by a little.
  const agrees = isNew && !failure ? isNear : isSame;
  const hasCome = ({ current }: LiveOutput): boolean => agrees(current, expected);
  let output = await readOutput(display, from.name);
  for (const pause of READ_AGAIN_MS) {
    if (failure || hasCome(output)) break;
    await sleep(pause);
    output = await readOutput(display, from.name);
  }
  if (hasCome(output)) return { output };
  const cause = failure ?? `It is in ${modeText(output, output.current)} instead.`;
  return { output, failure: `${quote(from.name)} did not take ${modeText(from, mode)}. ${cause}` };
}
