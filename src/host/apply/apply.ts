/** Sets an output to the best mode that it takes, after saving the way back. */
import { type Timing, turned } from '../../modes/mode.ts';
import { messageOf } from '../../problems.ts';
import { isSame, type LiveOutput, type Run, type System } from '../../sources/system.ts';
import type { Warn } from '../../sources/warnings.ts';
import { type Fit, fitOf } from '../../streaming/fit.ts';
import { type Arranged, arrange, modeText, outputNamed, type Wanted } from './arrange.ts';
import { asLeft, isInUse, layoutToSave } from './layout.ts';
import type { LockedDisplay } from './lock.ts';
import { alone, apart } from './neighbours.ts';
import { pickOutput } from './pick-output.ts';
import { checkWish, type Plan, planFor, type Wish } from './plan.ts';
import { otherStreams, putBack } from './restore.ts';
import { type Saved, writeState } from './state.ts';

/** The modes are turned as the output is. */
export interface Applied {
  readonly output: string;
  /** Null if the output was off. */
  readonly before: Timing | null;
  readonly mode: Timing;
  readonly fit: Fit;
  /** Whether the mode was made for the client. */
  readonly added: boolean;
  /** The outputs that `only` has switched off. */
  readonly switchedOff?: readonly string[];
}

const KEPT_MODES = 4;

interface Start extends Plan {
  readonly outputs: readonly LiveOutput[];
  readonly target: LiveOutput;
}

async function startOf(system: System, run: Run, wish: Wish, warn: Warn): Promise<Start> {
  checkWish(system, wish);
  const outputs = await system.outputs(run);
  const { output: target, doubt } = pickOutput(system, outputs, wish);
  for (const warning of [doubt, system.caution?.(outputs)]) if (warning) warn(warning);
  return { outputs, target, ...(await planFor(system, run, target, wish, warn)) };
}

function resultOf({ target, screen }: Start, mode: Timing, added: boolean, off: readonly { name: string }[]): Applied {
  const before = target.current ? turned(target, target.current) : null;
  const switchedOff = off.length > 0 ? off.map(({ name }) => name) : undefined;
  return { output: target.name, before, mode, fit: fitOf(mode, screen), added, switchedOff };
}

/** What `apply` would try first. */
export async function dryRun(system: System, run: Run, wish: Wish, warn: Warn): Promise<Applied> {
  const start = await startOf(system, run, wish, warn);
  const { outputs, target, candidates } = start;
  const off = outputs.filter((each) => wish.only && each.current && each !== target);
  return resultOf(start, turned(target, candidates[0].mode), candidates[0].isNew, off);
}

function withAdded(
  saved: readonly Saved[],
  name: string,
  change: (added: readonly Timing[]) => readonly Timing[],
): Saved[] {
  return saved.map((each) => (each.output === name ? { ...each, added: change(each.added) } : each));
}

/** A window that is resized again and again would leave more modes than `restore` has time to remove. */
async function withoutOldModes(
  { system, runToTry }: LockedDisplay,
  saved: readonly Saved[],
  output: LiveOutput,
): Promise<readonly Saved[]> {
  const { added = [], before } = saved.find((each) => each.output === output.name) ?? {};
  const [oldest] = added.slice(0, -KEPT_MODES).filter((mode) => !isInUse(system, mode, [before, output.current]));
  if (oldest === undefined) return saved;
  try {
    await system.remove?.(runToTry, output, oldest);
    return withAdded(saved, output.name, () => added.filter((mode) => mode !== oldest));
  } catch {
    // It is left to `restore`.
    return saved;
  }
}

/** Goes back, and tells only what it has read since. The state stays for `restore`. */
async function giveUp(
  display: LockedDisplay,
  saved: readonly Saved[],
  name: string,
  timedOut: boolean,
): Promise<never> {
  const back = await putBack(display, saved, name).catch(messageOf);
  if (typeof back === 'object' && back.failures.size === 0) {
    const lines = back.lines.join(' ');
    if (timedOut) throw new Error(`No mode came in time. ${lines} If it comes late, run modematch restore.`);
    writeState(display.file, asLeft(display.system, saved, back.outputs));
    throw new Error(`No mode was set for the client. ${lines}`);
  }
  const now = await display.system.outputs(display.run).then(
    (outputs) => outputs.find((each) => each.name === name),
    () => undefined,
  );
  const state = now ? `${name} is in ${modeText(now, now.current)}.` : `The state of ${name} is unknown.`;
  const cause = typeof back === 'string' ? back : [...new Set(back.failures.values())].join(' ');
  throw new Error(`${cause} ${state} Run modematch restore.`);
}

/** For a claim it insists on the first saved layout, and leaves other streams' outputs on. */
export async function apply(display: LockedDisplay, wish: Wish, warn: Warn): Promise<Applied> {
  const { system, file, run, runToTry } = display;
  const start = await startOf(system, run, wish, warn);
  const { name } = start.target;
  const isForClaim = wish.claimed !== undefined;
  let saved = layoutToSave(display, start.outputs, start.target, isForClaim, warn);
  let now: Arranged = { outputs: start.outputs };
  let timedOut = false;

  /** False if the outputs can no longer be read. */
  async function attempt(wanted: readonly Wanted[]): Promise<boolean> {
    const arranged = await arrange(display, now.outputs, wanted, runToTry).catch(
      (error) => void warn(messageOf(error)),
    );
    if (arranged?.failure) warn(arranged.failure);
    [now, timedOut] = [arranged ?? now, timedOut || arranged?.timedOut === true];
    return arranged !== undefined;
  }

  let slowestMs = 0;
  for (const { mode, isNew } of start.candidates) {
    // The way back may take as long as a try.
    const startedAt = performance.now();
    if (startedAt + 2 * slowestMs > display.endsAt) break;
    if (isNew) saved = withAdded(saved, name, (added) => [...added.filter((each) => !isSame(each, mode)), mode]);
    writeState(file, saved);
    if (!(await attempt([{ name, mode, isNew }]))) break;
    slowestMs = Math.max(slowestMs, performance.now() - startedAt);
    if (now.failure) continue;

    // The others go off only once the stream's display is up, and on again if that does not last.
    const { current } = outputNamed(now.outputs, name);
    const spared = isForClaim ? otherStreams(saved, name) : [];
    if (wish.only && !(await attempt(alone(now.outputs, name, spared)))) break;
    if (!(await attempt(apart(start.outputs, now.outputs, name)))) break;
    const output = now.outputs.find((each) => each.name === name);
    if (!current || !output || !isSame(output.current, current)) break;
    writeState(file, asLeft(system, await withoutOldModes(display, saved, output), now.outputs));
    const off = start.outputs.filter(
      (each) => each.current && now.outputs.some((other) => other.name === each.name && !other.current),
    );
    return resultOf(start, turned(output, current), isNew, off);
  }
  return giveUp(display, saved, name, timedOut);
}
