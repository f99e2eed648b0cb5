/** A selection by kind. It is counted in one pass, so as of one moment. */
import type { Fleet } from './fleet.ts';
import { NONE } from './members.ts';
import type { SlotSet } from './slot-set.ts';
import type { TieKey } from './tie-order.ts';

/** Each array is by kind, and flat since there may be as many kinds as outputs. */
export interface KindCounts {
  /** How many outputs are selected. */
  readonly outputs: Int32Array;
  /** How many of those are free. */
  readonly free: Int32Array;
  /** The slot that stands for them all, or NONE. */
  readonly leaders: Int32Array;
}

interface Leading {
  readonly tieKey: TieKey;
  /** Whether a free output leads before any other. */
  readonly freeFirst: boolean;
}

/** `selection` has available outputs only. */
export function countKinds(fleet: Fleet, selection: SlotSet, now: number, { tieKey, freeFirst }: Leading): KindCounts {
  const { count, members } = fleet.kinds;
  const [outputs, free, leaders] = [new Int32Array(count), new Int32Array(count), new Int32Array(count).fill(NONE)];
  const leadingKeys = new Float64Array(count).fill(Infinity);
  const freeSlots = fleet.occupancy.slotsIn('free', now);

  function mayLead(slot: number, kind: number): void {
    const [key, leadingKey] = [tieKey(slot), leadingKeys[kind] as number];
    if (key > leadingKey) return;
    if (key === leadingKey && fleet.outputAt(slot).id > fleet.outputAt(leaders[kind] as number).id) return;
    leaders[kind] = slot;
    leadingKeys[kind] = key;
  }

  selection.within(freeSlots).forEach((slot) => {
    const kind = members.kindOf(slot);
    (outputs[kind] as number)++;
    (free[kind] as number)++;
    mayLead(slot, kind);
  });
  selection.within(freeSlots, true).forEach((slot) => {
    const kind = members.kindOf(slot);
    (outputs[kind] as number)++;
    if (!freeFirst || free[kind] === 0) mayLead(slot, kind);
  });
  return { outputs, free, leaders };
}

export function leadersOf(fleet: Fleet, { leaders }: KindCounts): SlotSet {
  const slots = fleet.noSlots();
  for (const slot of leaders) if (slot !== NONE) slots.add(slot);
  return slots;
}
