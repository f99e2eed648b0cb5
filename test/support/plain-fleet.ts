import { mapOutputs, outputsOf } from '../../src/profile/profile.ts';
import { Snapshot } from '../../src/registry/snapshot.ts';
import { ListPool } from '../../src/storage/columns/list-pool.ts';
import { noLease } from '../../src/storage/lease.ts';

const LEASES = { free: {}, claimed: { claimedUntil: Infinity }, silent: { claimedUntil: Infinity, aliveUntil: 0 } };

/** A snapshot, and beside it plain maps of the same profiles and their states. */
export function fleet() {
  const [snapshot, profiles, states, lists] = [new Snapshot(), new Map(), new Map(), new ListPool()];
  let revision = 0;
  function write(id, given) {
    const profile = given && mapOutputs(given, (output) => ({ ...output, list: lists.share(output.list) }));
    snapshot.apply({ id, revision: ++revision, profile });
    if (profile) profiles.set(id, profile);
    else profiles.delete(id);
  }
  function setState(id, state) {
    snapshot.setLease({ ...noLease(id), ...LEASES[state] });
    states.set(id, state);
  }
  return { snapshot, profiles, states, write, setState };
}

/** `setState` gives its silent hosts a claim too. */
export function stateIn({ states }, profile) {
  const state = states.get(profile.id) ?? 'free';
  if (state !== 'free') return state;
  if (profile.drained) return 'drained';
  const isUsable = ({ available, createsModes, list, maxWidth = Infinity, maxHeight = Infinity }) =>
    available &&
    (createsModes || list.storedModes().some(({ width, height }) => width <= maxWidth && height <= maxHeight));
  return outputsOf(profile).some(isUsable) ? 'free' : 'unavailable';
}

/** Each selector with what it means. */
export const SELECTORS = {
  '': () => true,
  'zone!=0': ({ zone }) => zone !== '0',
  'busy!=yes,all': ({ busy }) => busy !== 'yes',
  '!busy': ({ busy }) => busy === undefined,
  'busy,zone==1': ({ busy, zone }) => busy !== undefined && zone === '1',
  'rack>5,rack<30,rack>3': ({ rack }) => rack > 5 && rack < 30,
  'rack in (1,2,3)': ({ rack }) => ['1', '2', '3'].includes(rack),
  'rack notin (1, 2), busy notin (no)': ({ rack, busy }) => !['1', '2'].includes(rack) && busy !== 'no',
};

/** Outputs are of one kind if they differ in nothing that a request with a size and a rate reads. */
export function byKind(outputs) {
  const [lists, kinds] = [[...new Set(outputs.map(({ list }) => list))], new Map()];
  for (const placed of outputs) {
    const { list, desktop, featureLevel, scanOutFormats, stereoEnabled, hdr } = placed;
    const { format, scanlineOrdering, scaling } = desktop;
    const key = [
      lists.indexOf(list),
      format,
      scanlineOrdering,
      scaling,
      featureLevel,
      scanOutFormats,
      stereoEnabled,
      hdr,
      placed.output.maxWidth,
      placed.output.maxHeight,
      Boolean(placed.output.createsModes),
    ].join();
    kinds.set(key, [...(kinds.get(key) ?? []), placed]);
  }
  return [...kinds.values()];
}
