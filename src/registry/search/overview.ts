/** The fleet at a glance: its hosts by state, and its largest kinds of output. */
import TinyQueue from 'tinyqueue';
import { HOST_STATES, type HostState } from '../leases/states.ts';
import type { LabelQuery } from '../selector.ts';
import type { Snapshot } from '../snapshot.ts';
import type { Fleet } from './fleet.ts';
import { countKinds, type KindCounts } from './kind-counts.ts';
import type { SlotSet } from './slot-set.ts';
import type { TieKey } from './tie-order.ts';

export const LISTED_KINDS = 50;

export interface Overview {
  readonly hosts: Record<'total' | HostState, number>;
  readonly claims: number;
  readonly kindCount: number;
  readonly kinds: { outputId: string; outputs: number; free: number }[];
}

/** The kinds to list, in order. Sorting them all would take long where every output is its own kind. */
function largest({ outputs, leaders }: KindCounts, tieKey: TieKey): number[] {
  const compare = (a: number, b: number): number =>
    (outputs[b] as number) - (outputs[a] as number) || tieKey(leaders[a] as number) - tieKey(leaders[b] as number);
  const lastFirst = new TinyQueue<number>([], (a, b) => compare(b, a));
  outputs.forEach((count, kind) => {
    if (count === 0 || (lastFirst.length === LISTED_KINDS && compare(kind, lastFirst.peek() as number) > 0)) return;
    lastFirst.push(kind);
    if (lastFirst.length > LISTED_KINDS) lastFirst.pop();
  });
  return lastFirst.data.toSorted(compare);
}

/** `hosts` has one slot for each. */
export function countStates({ occupancy }: Fleet, hosts: SlotSet, now: number): Record<HostState, number> {
  const counts = HOST_STATES.map((state) => [state, hosts.within(occupancy.slotsIn(state, now)).count()]);
  return Object.fromEntries(counts);
}

export function overviewOf({ fleet, leases }: Snapshot, query: LabelQuery): Overview {
  const [now, selected, tieKey] = [leases.now(), fleet.labelled(query), fleet.order.keyFor(undefined)];
  const hosts = selected.within(fleet.hostSlots());
  const states = countStates(fleet, hosts, now);
  const silent = hosts.within(fleet.occupancy.slotsIn('silent', now)).slots();
  const inService = selected.within(fleet.inService.addTo(fleet.noSlots()));
  // The lowest id stands for a kind whatever its state, so that claims do not reorder the list.
  const counts = countKinds(fleet, inService, now, { tieKey, freeFirst: false });
  return {
    hosts: { total: hosts.count(), ...states },
    claims: states.claimed + silent.filter((slot) => fleet.occupancy.hasClaim(slot, now)).length,
    kindCount: counts.outputs.reduce((count, outputs) => count + Math.sign(outputs), 0),
    kinds: largest(counts, tieKey).map((kind) => ({
      outputId: fleet.outputAt(counts.leaders[kind] as number).id,
      outputs: counts.outputs[kind] as number,
      free: counts.free[kind] as number,
    })),
  };
}
