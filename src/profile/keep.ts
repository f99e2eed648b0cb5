/** What operators have set on a stored profile, and a host that describes itself again knows nothing of. */
import { Problem, quote } from '../problems.ts';
import { checkLabels } from './labels.ts';
import { mapOutputs, outputsOf, type Profile } from './profile.ts';

function unavailableIds(profile: Profile): Set<string> {
  return new Set(outputsOf(profile).flatMap(({ id, available }) => (available ? [] : [id])));
}

/**
 * `given`, with the stored name and labels where it has none of its own, and with outputs that were not available
 * still so. A name that nobody gave, such as a monitor's in its EDID, yields to the stored one.
 */
export function keepFrom(stored: Profile | undefined, given: Profile, nameIsGiven = true): Profile {
  if (stored === undefined) return given;
  const name = nameIsGiven ? (given.name ?? stored.name) : (stored.name ?? given.name);
  const labels = checkLabels({ ...stored.labels, ...given.labels });
  const unavailable = unavailableIds(stored);
  return mapOutputs({ ...given, name, labels }, (output) =>
    unavailable.has(output.id) ? { ...output, available: false } : output,
  );
}

/** The same for a write with a host's own token, which must take no other host's output id and undo no drain. */
function keepFromHost(stored: Profile | undefined, given: Profile, nameIsGiven: boolean): Profile {
  const named = outputsOf(given).find(({ id }, index) => id !== `${given.id}.${index}`);
  if (named) {
    const detail = `An output has the id ${quote(named.id)}, but a host's token gives only default ids. Leave it out.`;
    throw new Problem('host-token-forbidden', detail);
  }
  if (stored === undefined) return given;
  const kept = keepFrom(stored, { ...given, labels: {} }, nameIsGiven);
  const isDrained = outputsOf(stored).every(({ available }) => !available);
  return isDrained ? mapOutputs(kept, (output) => ({ ...output, available: false })) : kept;
}

/** Gives the profile to store, in view of the one that it replaces. */
export type Merge = (replaced: Profile | undefined, profile: Profile) => Profile;

export function mergeFor(write: { isHost: boolean; keep?: boolean }, nameIsGiven = true): Merge {
  if (write.isHost) return (stored, given) => keepFromHost(stored, given, nameIsGiven);
  return (stored, given) => (write.keep ? keepFrom(stored, given, nameIsGiven) : given);
}

/** Warns of the labels that `keepFromHost` has left out. */
export function hostWarnings(kept: Profile, given: Profile): string[] {
  const keys = Object.keys(given.labels).filter((key) => kept.labels[key] !== given.labels[key]);
  if (keys.length === 0) return [];
  return [`A host's token sets labels only on a new profile, so it does not set ${keys.map(quote).join(', ')}.`];
}

/** Warns of what `keepFrom` would have saved. `option` is how the caller asks for that: `keep=true` or `--keep`. */
export function lossWarnings(stored: Profile | undefined, given: Profile, option: string): string[] {
  if (stored === undefined) return [];
  const dropped = Object.keys(stored.labels).filter((key) => !Object.hasOwn(given.labels, key));
  const unavailable = unavailableIds(stored);
  const revived = outputsOf(given).flatMap(({ id, available }) => (available && unavailable.has(id) ? [id] : []));
  const losses: [what: string, names: string[]][] = [
    ['drops stored labels', dropped],
    ['makes outputs available again', revived],
  ];
  return losses
    .filter(([, names]) => names.length > 0)
    .map(([what, names]) => `The import ${what}: ${names.map(quote).join(', ')}. Give ${option} to prevent that.`);
}
