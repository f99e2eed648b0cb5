/** Sets an output to the best mode that it takes, after saving the way back. */
import { type Timing, turned } from '../../modes/mode.ts';
import { messageOf, quote } from '../../problems.ts';
import type { Warn } from '../../sources/warnings.ts';
import { type Fit, fitOf } from '../../streaming/fit.ts';
import type { Run } from '../systems/run-tool.ts';
import { isSame, type LiveOutput, type System } from '../systems/system.ts';
import type { LockedDisplay } from './lock.ts';
import { type Candidate, type OutputInUse, pickOutput, planFor, type Wish } from './pick.ts';
import { canGoBack, putBack } from './restore.ts';
import { readState, type Saved, writeState } from './state.ts';
import { listedAs, modeText, switchMode } from './switch-mode.ts';

/** The modes are turned as the output is. */
export interface Applied {
  readonly output: string;
  readonly before: Timing;
  readonly mode: Timing;
  readonly fit: Fit;
  /** Whether the mode was made for the client. */
  readonly added: boolean;
}

function resultOf(first: OutputInUse, { mode, isNew }: Candidate, screen: Timing): Applied {
  const [before, picture] = [turned(first, first.current), turned(first, mode)];
  return { output: first.name, before, mode: picture, fit: fitOf(picture, screen), added: isNew };
}

/** What `apply` would try first. */
export async function dryRun(system: System, run: Run, wish: Wish): Promise<Applied> {
  const output = pickOutput(await system.outputs(run), wish.output);
  const { screen, candidates } = planFor(system, output, wish);
  return resultOf(output, candidates[0], screen);
}

/** An earlier run's, unless someone else has changed the mode since. A useless one must not cost a stream its mode. */
function firstState({ system, file }: LockedDisplay, output: OutputInUse, warn: Warn): Saved {
  const entries = readState(file);
  if (entries === undefined) warn(`${file} is damaged. The present mode is saved instead.`);
  const earlier = entries?.find((entry) => entry.output === output.name);
  // Only once it has been left can a custom mode be told from a listed one.
  const isCustom = system.forgetsCustomModes;
  const present = { output: output.name, before: output.current, isCustom, added: earlier?.added ?? [] };
  if (earlier === undefined || (earlier.applied && !isSame(output.current, earlier.applied))) return present;
  if (canGoBack(output, earlier)) return { ...earlier, applied: undefined };
  const gone = modeText(output, earlier.before);
  warn(`${quote(output.name)} no longer has its saved mode ${gone}. The present one is saved instead.`);
  return present;
}

export async function apply(display: LockedDisplay, wish: Wish, warn: Warn): Promise<Applied> {
  const { system, file, run, runToTry } = display;
  const first = pickOutput(await system.outputs(run), wish.output);
  const { screen, candidates } = planFor(system, first, wish);
  let saved = firstState(display, first, warn);
  let output: LiveOutput = first;
  let slowestMs = 0;
  for (const candidate of candidates) {
    // The way back may take as long as a try.
    const startedAt = performance.now();
    if (startedAt + 2 * slowestMs > display.endsAt) break;
    if (candidate.isNew) saved = { ...saved, added: [...saved.added, candidate.mode] };
    writeState(file, first.name, saved);
    const outcome = await switchMode(display, output, candidate, runToTry).catch(
      (error) => void warn(messageOf(error)),
    );
    if (!outcome) break;
    output = outcome.output;
    slowestMs = Math.max(slowestMs, performance.now() - startedAt);
    if (!isSame(output.current, saved.before)) saved = { ...saved, isCustom: !listedAs(output, saved.before) };
    if (outcome.failure) {
      warn(outcome.failure);
    } else if (output.current) {
      writeState(file, first.name, { ...saved, applied: output.current });
      return resultOf(first, { ...candidate, mode: output.current }, screen);
    }
  }
  // The state stays for `restore`, since a change that was given up may yet come.
  const end = await putBack(display, saved).catch((error) => `${messageOf(error)} Run modematch restore.`);
  throw new Error(`No mode was set for the client. ${end}`);
}
