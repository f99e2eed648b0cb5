/** Puts the saved layout back. */
import { messageOf } from '../../problems.ts';
import { isSame, type LiveOutput } from '../../sources/system.ts';
import { arrange, modeText, outputNamed, type Wanted } from './arrange.ts';
import { asLeft, isInUse, wayBack } from './layout.ts';
import type { LockedDisplay } from './lock.ts';
import { apart } from './neighbours.ts';
import { readState, type Saved, writeState } from './state.ts';

export interface PutBack {
  /** A sentence for each output that is back. */
  readonly lines: readonly string[];
  /** By the name of each that is not, why. */
  readonly failures: ReadonlyMap<string, string>;
  /** What is left to restore: those, and while another stream lasts the whole layout. */
  readonly left: readonly Saved[];
  readonly outputs: readonly LiveOutput[];
}

/** The names of the outputs that are set for other streams than this output's. */
export function otherStreams(saved: readonly Saved[], output: string): string[] {
  return saved.filter((each) => !each.isBystander && each.output !== output).map((each) => each.output);
}

/** Whether `apply` has changed its mode, or may have. */
const isChanged = ({ isBystander, before, applied }: Saved): boolean =>
  !isBystander || applied === undefined || !isSame(before, applied ?? undefined);

/** What to set an output to, and what keeps it from being as it was. A monitor that has lost its mode still goes on. */
function goalOf(output: LiveOutput | undefined, saved: Saved): { wanted?: Wanted; failure?: string } {
  const { output: name, before } = saved;
  if (before === undefined) return { wanted: output && { name, mode: undefined } };
  const mode = output && wayBack(output, before, saved);
  if (mode) return { wanted: { name, mode, isNew: mode === before } };
  if (!isChanged(saved)) return {};
  if (!output || output.unplugged) return { failure: `The output "${name}" is gone.` };
  const failure = `The output "${name}" no longer has its mode ${modeText(output, before)}.`;
  return { failure, wanted: { name, mode: output.current ?? output.modes[0] } };
}

/**
 * Outputs go on before others go off, so that one is on wherever this is cut short. Given a seat, it ends only that
 * output's stream, and the layout comes back with the last stream's end.
 */
export async function putBack(display: LockedDisplay, layout: readonly Saved[], seat?: string): Promise<PutBack> {
  const { system, run } = display;
  const isPartial = seat !== undefined && otherStreams(layout, seat).length > 0;
  const entries = isPartial ? layout.filter(({ output, isBystander }) => output === seat && !isBystander) : layout;
  const first = await system.outputs(run);
  const firstOf = ({ output }: Saved): LiveOutput | undefined => first.find(({ name }) => name === output);
  const failures = new Map<string, string>();
  let outputs: readonly LiveOutput[] = first;

  async function attempt(wanted: readonly Wanted[]): Promise<string | undefined> {
    const arranged = await arrange(display, outputs, wanted, run);
    outputs = arranged.outputs;
    return arranged.failure;
  }
  /** One output that fails must not keep the others back. */
  async function togetherOrSingly(wanted: readonly Wanted[]): Promise<void> {
    if (wanted.length > 1 && !(await attempt(wanted))) return;
    for (const each of wanted) {
      const failure = await attempt([each]);
      if (failure) failures.set(each.name, failure);
    }
  }

  const goals = entries.flatMap((saved) => {
    const { wanted, failure } = goalOf(firstOf(saved), saved);
    if (failure) failures.set(saved.output, failure);
    return wanted ? { saved, wanted } : [];
  });
  await togetherOrSingly(goals.map(({ wanted }) => wanted).filter(({ mode }) => mode));
  for (const { name, modes, unplugged } of first) {
    if (!unplugged && modes[0] && !outputs.some(({ current }) => current)) await attempt([{ name, mode: modes[0] }]);
  }
  await togetherOrSingly(goals.map(({ wanted }) => wanted).filter(({ mode }) => !mode));

  const back = goals.map(({ saved }) => saved).filter(({ output }) => !failures.has(output));
  const places = back.map(({ output: name, place }) => ({ name, mode: outputNamed(outputs, name).current, place }));
  // Placing one output can move another that the desktop places by itself, hence twice.
  let misplaced = isPartial ? undefined : ((await attempt(places)) ?? (await attempt(places)));
  // Saved places leave no room for an output that is not among them.
  const hasStranger = outputs.some(({ name, current }) => current && entries.every(({ output }) => output !== name));
  for (const { output } of hasStranger ? back : []) misplaced ??= await attempt(apart(first, outputs, output));

  const lines: string[] = [];
  for (const saved of back) {
    const { output: name, before, added } = saved;
    const output = outputNamed(outputs, name);
    try {
      if (misplaced) throw new Error(misplaced);
      const unused = added.filter((mode) => !isInUse(system, mode, [before]));
      for (const mode of unused) await system.remove?.(run, output, mode);
      if (saved.isBystander && isSame(firstOf(saved)?.current, output.current)) continue;
      lines.push(before ? `${name} is back in ${modeText(output, output.current)}.` : `${name} is off again.`);
    } catch (error) {
      failures.set(name, messageOf(error));
    }
  }
  const left = layout.flatMap((saved) => {
    if (failures.has(saved.output) || !entries.includes(saved)) return saved;
    return isPartial ? { ...saved, added: [], isBystander: true } : [];
  });
  return { lines, failures, left, outputs };
}

/** Resolves to whether anything was saved. */
export async function restore(display: LockedDisplay, tell: (line: string) => void, seat?: string): Promise<boolean> {
  const { file } = display;
  const layout = readState(file);
  if (layout === undefined) throw new Error(`${file} is damaged. Set the mode back by hand, and delete the file.`);
  if (layout.length === 0) return false;
  const { lines, failures, left, outputs } = await putBack(display, layout, seat);
  writeState(file, asLeft(display.system, left, outputs));
  for (const line of lines) tell(line);
  if (failures.size === 0) return true;
  throw new Error(
    `${[...new Set(failures.values())].join(' ')} Run restore again once that is mended, or delete ${file}.`,
  );
}
