/** Sets an output to the best mode that it takes, after saving the way back. */
import type { Timing } from '../../modes/mode.ts';
import { messageOf, quote } from '../../problems.ts';
import type { Warn } from '../../sources/warnings.ts';
import { type Fit, fitOf } from '../../streaming/fit.ts';
import type { Run } from '../systems/run-tool.ts';
import { isSame, type LiveOutput, type System, turned } from '../systems/system.ts';
import { type Candidate, isInUse, type OutputInUse, pickOutput, planFor, type Wish } from './pick.ts';
import { canGoBack, putBack } from './restore.ts';
import { DamagedState, readState, type Saved, writeState } from './state.ts';
import { listedAs, modeText, switchMode } from './switch-mode.ts';
import type { Turn } from './turn.ts';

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

/** A damaged file must not cost every later stream its mode. */
function usableState(file: string, warn: Warn): Saved[] {
  try {
    return readState(file);
  } catch (error) {
    if (!(error instanceof DamagedState)) throw error;
    warn(`${error.message} The present one is saved instead.`);
    return [];
  }
}

/** An earlier run's, unless someone else has changed the mode since. */
function firstState(output: OutputInUse, earlier: Saved | undefined, warn: Warn): Saved {
  const present = { output: output.name, before: output.current, added: earlier?.added ?? [] };
  if (earlier === undefined || (earlier.applied && !isSame(output.current, earlier.applied))) return present;
  if (canGoBack(output, earlier)) return { ...earlier, applied: undefined };
  warn(
    `${quote(output.name)} no longer has its saved mode ${modeText(output, earlier.before)}. The present one is saved instead.`,
  );
  return present;
}

export async function apply(turn: Turn, wish: Wish, warn: Warn): Promise<Applied> {
  const { system, file, run, runToTry } = turn;
  const first = pickOutput(await system.outputs(run), wish.output);
  const { screen, candidates } = planFor(system, first, wish);
  const entries = usableState(file, warn);
  const earlier = entries.find(({ output }) => output === first.name);
  let saved = firstState(first, earlier, warn);
  function save(change: Partial<Saved>): void {
    saved = { ...saved, ...change };
    writeState(file, [...entries.filter((entry) => entry !== earlier), saved]);
  }

  let from: LiveOutput = first;
  for (const candidate of candidates) {
    save({ added: candidate.isNew ? [...saved.added, candidate.mode] : saved.added });
    const outcome = await switchMode(turn, from, candidate, runToTry).catch((error: unknown) => warn(messageOf(error)));
    if (!outcome) break;
    from = outcome.output;
    saved = { ...saved, isCustom: saved.isCustom || !listedAs(from, saved.before) };
    if (outcome.failure === undefined && isInUse(from)) {
      save({ applied: from.current });
      return resultOf(first, { ...candidate, mode: from.current }, screen);
    }
    warn(`${outcome.failure}`);
  }
  const end = await putBack(turn, saved).catch((error: unknown) => `${messageOf(error)} Run modematch restore.`);
  throw new Error(`No mode was set for the client. ${end}`);
}
