/** The slots in each state. The sets hold until the next lease runs out, and are then made anew. */
import type { Lease } from '../../storage/lease.ts';
import { HOST_STATES, type HostState, type IdleState, stateAt } from '../leases/states.ts';
import { SlotSet } from './slot-set.ts';

interface Sets extends Record<HostState, SlotSet> {
  /** They are true from this time, and until before the other. */
  from: number;
  until: number;
}

export class Occupancy {
  private readonly claimedUntil: number[] = [];
  private readonly aliveUntil: number[] = [];
  private readonly idleStates: IdleState[] = [];
  private sets: Sets | undefined;

  stateOf(slot: number, now: number): HostState {
    return stateAt(now, this.claimedUntil[slot] as number, this.aliveUntil[slot] as number, this.idleStateOf(slot));
  }

  idleStateOf(slot: number): IdleState {
    return this.idleStates[slot] as IdleState;
  }

  hasClaim(slot: number, now: number): boolean {
    return now < (this.claimedUntil[slot] as number);
  }

  /** The caller must not change the set, nor keep it past a change. */
  slotsIn(state: HostState, now: number): SlotSet {
    if (this.sets === undefined || now < this.sets.from || now >= this.sets.until) {
      const { length } = this.claimedUntil;
      const empty = Object.fromEntries(HOST_STATES.map((each) => [each, new SlotSet(length)]));
      this.sets = { ...(empty as Record<HostState, SlotSet>), from: now, until: Infinity };
      for (let slot = 0; slot < length; slot++) this.enter(this.sets, slot);
    }
    return this.sets[state];
  }

  set(slot: number, { claimedUntil, aliveUntil }: Lease, idle = this.idleStateOf(slot)): void {
    if (slot === this.claimedUntil.length) this.sets = undefined;
    this.sets?.[this.stateOf(slot, this.sets.from)].delete(slot);
    this.claimedUntil[slot] = claimedUntil;
    this.aliveUntil[slot] = aliveUntil;
    this.idleStates[slot] = idle;
    if (this.sets) this.enter(this.sets, slot);
  }

  private enter(sets: Sets, slot: number): void {
    const [claimedUntil, aliveUntil] = [this.claimedUntil[slot] as number, this.aliveUntil[slot] as number];
    sets[this.stateOf(slot, sets.from)].add(slot);
    if (claimedUntil > sets.from) sets.until = Math.min(sets.until, claimedUntil);
    if (aliveUntil > sets.from) sets.until = Math.min(sets.until, aliveUntil);
  }
}
