/** What operators have set on a stored profile, and a host that reports itself again knows nothing of. */
import { buildModeList } from '../modes/build-mode-list.ts';
import { SDR_FORMATS } from '../modes/formats.ts';
import { Problem, quote } from '../problems.ts';
import { LIMITS } from '../schema/limits.ts';
import { checkLabels } from './labels.ts';
import { pairOutputs, reportedNameOf, withOwnIds } from './pairing.ts';
import { defaultOutputId, mapOutputs, type Output, outputsOf, type Profile } from './profile.ts';

/** The profile that a write replaces. */
export interface Replaced {
  readonly profile: Profile;
  /** The output of its living claim. */
  readonly claimedId: string | undefined;
}

const NO_MODES = buildModeList(SDR_FORMATS, []);

export const isBlocked = ({ unavailableBy }: Output): boolean => unavailableBy === 'operator';
/** An operator who has blocked every output means a new one too. */
const isAllBlocked = (profile: Profile): boolean => !profile.awaitsOutput && outputsOf(profile).every(isBlocked);

function keepOutput(id: string, stored: Output | undefined, given: Output): Output {
  const reported = given.available ? undefined : (given.unavailableBy ?? 'host');
  const unavailableBy = stored && isBlocked(stored) ? 'operator' : reported;
  const keepsName = stored?.reportedName !== undefined && given.reportedName === undefined;
  const name = keepsName ? stored.name : (given.name ?? stored?.name);
  return {
    id,
    name,
    reportedName: keepsName && reportedNameOf(given) !== (name ?? '') ? reportedNameOf(given) : given.reportedName,
    available: unavailableBy === undefined,
    unavailableBy,
    vanished: given.vanished,
    maxWidth: given.maxWidth ?? stored?.maxWidth,
    maxHeight: given.maxHeight ?? stored?.maxHeight,
    // A report's false is not stored, so a stored one is an operator's.
    createsModes: stored?.createsModes === false ? false : (given.createsModes ?? stored?.createsModes) || undefined,
    list: given.list,
    desktopMode: given.desktopMode,
    primary: given.primary,
    stereoEnabled: given.stereoEnabled,
    hdr: given.hdr,
    d3d9Formats: given.d3d9Formats,
  };
}

/** It holds its id and its settings for the day that it is back. */
function asVanished(output: Output): Output {
  const unavailableBy = output.unavailableBy ?? 'host';
  return {
    ...output,
    list: NO_MODES,
    desktopMode: undefined,
    primary: false,
    available: false,
    unavailableBy,
    vanished: true,
  };
}

function keepOutputs({ profile: stored, claimedId }: Replaced, given: Profile): Profile {
  const [pairs, ownIds] = [pairOutputs(stored, given), withOwnIds(given)];
  const paired = [...pairs.values()];
  // A host whose outputs keep changing their names must not be refused for those that it has had.
  const room = LIMITS.outputs - outputsOf(given).length;
  const vanished = outputsOf(stored)
    .filter((old) => !paired.includes(old) && (isBlocked(old) || old.id === claimedId))
    .filter((old, index) => old.id === claimedId || index < room - 1)
    .slice(0, room);

  const taken = new Set([...paired, ...vanished, ...ownIds].map(({ id }) => id));
  function lowestFreeId(): string {
    let number = 0;
    while (taken.has(defaultOutputId(given.id, number))) number++;
    taken.add(defaultOutputId(given.id, number));
    return defaultOutputId(given.id, number);
  }
  const adapters = given.adapters.map((adapter, index) => {
    const outputs = adapter.outputs.map((output) => {
      const old = pairs.get(output);
      return keepOutput(old?.id ?? (ownIds.includes(output) ? output.id : lowestFreeId()), old, output);
    });
    const isLast = index === given.adapters.length - 1;
    return { ...adapter, outputs: isLast ? [...outputs, ...vanished.map(asVanished)] : outputs };
  });
  return { ...given, adapters };
}

/**
 * `given`, with what is stored where it says nothing itself. It undoes no drain and no operator's `available: false`.
 * A name that nobody gave, such as a monitor's in its EDID, yields to the stored one.
 */
export function keepFrom(replaced: Replaced | undefined, given: Profile, nameIsGiven = true): Profile {
  if (replaced === undefined) return mapOutputs(given, (output) => keepOutput(output.id, undefined, output));
  const [stored, kept] = [replaced.profile, keepOutputs(replaced, given)];
  const isOnlyLeft = outputsOf(kept).every(isBlocked) && !isAllBlocked(stored) && !isAllBlocked(given);
  return {
    id: given.id,
    name: nameIsGiven ? (given.name ?? stored.name) : (stored.name ?? given.name),
    labels: checkLabels({ ...stored.labels, ...given.labels }),
    drained: stored.drained || given.drained,
    awaitsOutput: isOnlyLeft || undefined,
    adapters: kept.adapters,
  };
}

/** The same for a write with a host's own token, which must take no other host's output id and speak for no operator. */
function keepFromHost(replaced: Replaced | undefined, given: Profile, nameIsGiven: boolean): Profile {
  const [named] = withOwnIds(given);
  if (named) {
    const detail = `An output has the id ${quote(named.id)}, but a host's token gives only default ids. Leave it out.`;
    throw new Problem('host-token-forbidden', detail);
  }
  const unavailableBy = replaced && isAllBlocked(replaced.profile) ? 'operator' : undefined;
  const own = { ...given, labels: replaced ? {} : given.labels, drained: false, awaitsOutput: undefined };
  const report = mapOutputs(own, (output) => ({
    ...output,
    reportedName: undefined,
    available: output.available && !unavailableBy,
    unavailableBy,
  }));
  return keepFrom(replaced, report, nameIsGiven);
}

/** Gives the profile to store, in view of the one that it replaces. */
export type Merge = (replaced: Replaced | undefined, profile: Profile) => Profile;

export function mergeFor(write: { isHost: boolean; keep?: boolean }, nameIsGiven = true): Merge {
  if (write.isHost) return (replaced, given) => keepFromHost(replaced, given, nameIsGiven);
  return (replaced, given) => (write.keep ? keepFrom(replaced, given, nameIsGiven) : given);
}
