/** Sets outputs back to their saved modes. */
import { messageOf, quote } from '../../problems.ts';
import { isNear, type LiveOutput } from '../systems/system.ts';
import type { LockedDisplay } from './lock.ts';
import { readState, type Saved, writeState } from './state.ts';
import { listedAs, modeText, readOutput, switchMode } from './switch-mode.ts';

/** A mode that a monitor no longer lists is never forced on it: it may be another monitor. */
export function canGoBack(output: LiveOutput, { before, isCustom }: Saved): boolean {
  return Boolean(listedAs(output, before) || isCustom);
}

/** Resolves to a sentence that says so. */
export async function putBack(display: LockedDisplay, saved: Saved): Promise<string> {
  const { system, run } = display;
  const [name, from] = [quote(saved.output), await readOutput(display, saved.output)];
  const before = modeText(from, saved.before);
  // After a change that did not end well, it is that change which has switched it off.
  if (from.current === undefined && saved.applied) throw new Error(`The output ${name} is off.`);
  if (!canGoBack(from, saved)) throw new Error(`The output ${name} no longer has its mode ${before}.`);
  const first = { mode: saved.before, isNew: !listedAs(from, saved.before) };
  const { output, failure } = await switchMode(display, from, first, run);
  if (failure) throw new Error(failure);
  // Someone may have made an added mode their own since.
  const unused = saved.added.filter((mode) => !(system.isMadeFor ?? isNear)(saved.before, mode));
  for (const mode of unused) await system.remove?.(run, output, mode);
  return `${saved.output} is back in ${before}.`;
}

/** An output that fails keeps its state, and keeps no other from being set back. Resolves to their number. */
export async function restore(display: LockedDisplay, tell: (line: string) => void): Promise<number> {
  const entries = readState(display.file);
  if (entries === undefined)
    throw new Error(`${display.file} is damaged. Set the mode back by hand, and delete the file.`);
  const failures: string[] = [];
  for (const saved of entries) {
    try {
      const line = await putBack(display, saved);
      writeState(display.file, saved.output);
      tell(line);
    } catch (error) {
      failures.push(messageOf(error));
    }
  }
  if (failures.length === 0) return entries.length;
  throw new Error(`${failures.join(' ')} Run restore again once that is mended, or delete ${display.file}.`);
}
