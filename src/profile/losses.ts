/** The warnings of a write that stores less than was there, or less than it gave. */
import { quote } from '../problems.ts';
import { isBlocked } from './keep.ts';
import { pairOutputs } from './pairing.ts';
import { type Output, outputsOf, type Profile } from './profile.ts';

const listed = (names: readonly string[]): string => names.map(quote).join(', ');

/** Warns of what a host's token could not set. */
export function hostWarnings(kept: Profile, given: Profile): string[] {
  const keys = Object.keys(given.labels).filter((key) => kept.labels[key] !== given.labels[key]);
  return [
    keys.length > 0 && `A host's token sets labels only on a new profile, so it does not set ${listed(keys)}.`,
    given.drained && !kept.drained && "A host's token does not set drained.",
  ].filter((warning) => warning !== false);
}

/** Warns of what `keepFrom` would have saved. `option` is how the caller asks for that: `keep=true` or `--keep`. */
export function lossWarnings(stored: Profile | undefined, given: Profile, option: string): string[] {
  if (stored === undefined) return [];
  const pairs = [...pairOutputs(stored, given)];
  const idsWhere = (isLost: (old: Output, output: Output) => boolean): string[] =>
    pairs.flatMap(([output, old]) => (isLost(old, output) ? [output.id] : []));
  const gone = outputsOf(stored).filter((old) => !pairs.some(([, paired]) => paired === old));
  const losses: [what: string, names: string[]][] = [
    ['drops stored labels', Object.keys(stored.labels).filter((key) => !Object.hasOwn(given.labels, key))],
    ['ends the drain of the host', stored.drained && !given.drained ? [given.id] : []],
    ['makes outputs available again', idsWhere((old, output) => isBlocked(old) && output.available)],
    ['drops outputs that were made unavailable', gone.filter(isBlocked).map(({ id }) => id)],
    ...(['maxWidth', 'maxHeight', 'createsModes'] as const).map((member): [string, string[]] => [
      `drops the ${member} of outputs`,
      idsWhere((old, output) => Boolean(old[member]) && output[member] === undefined),
    ]),
  ];
  return losses
    .filter(([, names]) => names.length > 0)
    .map(([what, names]) => `The import ${what}: ${listed(names)}. Give ${option} to prevent that.`);
}
