/** The modes of a file that lists all of its host's. */
import { compareTimings, type Timing } from '../modes/mode.ts';
import { INTERLACED, STEREO } from '../modes/variants.ts';
import { Problem } from '../problems.ts';
import { type PlacedOutput, placeOutputs } from '../profile/profile.ts';
import { importFile } from '../sources/import-file.ts';
import type { Warn } from '../sources/warnings.ts';
import { leftOut, timingsText } from '../streaming/advice-rules.ts';
import { type Host, timingsIn, timingsOf } from './target.ts';

/** For a fresh file: the output's modes that it can hold, the preferred one first. Warns of the others. */
export function modesToList(host: Host, refuses: (mode: Timing) => string | undefined, warn: Warn): Timing[] {
  const byCause = new Map<string | undefined, Timing[]>();
  for (const mode of timingsOf(host.display)) {
    const cause = refuses(mode);
    if (!byCause.has(cause)) byCause.set(cause, []);
    byCause.get(cause)?.push(mode);
  }
  const unlisted = timingsIn(host.display.list, INTERLACED | STEREO);
  if (unlisted.length > 0) warn(`The interlaced or stereo forms of these are left out: ${timingsText(unlisted)}.`);
  for (const [cause, modes] of byCause) if (cause !== undefined) warn(leftOut(modes, cause));
  return byCause.get(undefined) ?? [];
}

/** For a posted file: the modes that it imports with, the preferred one first. It may have none yet. */
export function modesListedIn(file: Buffer, warn: Warn): Timing[] {
  try {
    const { profile, warnings } = importFile(file, { id: 'posted' });
    for (const warning of warnings) warn(warning);
    return timingsOf(placeOutputs(profile)[0] as PlacedOutput);
  } catch (error) {
    if (error instanceof Problem && error.reason === 'no-modes') return [];
    throw error;
  }
}

/** Import forgives what a paste adds, such as quote marks, so a file may be read that cannot be added to. */
export function checkedToList(file: Buffer, added: readonly Timing[]): Buffer {
  const listed = modesListedIn(file, () => {});
  if (added.every((mode) => listed.some((each) => compareTimings(each, mode) === 0))) return file;
  throw new Problem(
    'unreadable-file',
    "The file is too damaged to take new modes. Send the driver's own, not a paste.",
  );
}
