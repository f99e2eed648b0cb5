import { outputsOf, type PlacedOutput } from '../../profile/profile.ts';
import type { StoredProfile } from '../../storage/change.ts';
import type { Lease } from '../../storage/lease.ts';
import { idleStateOf } from '../leases/states.ts';
import { type LabelQuery, requirementsOf } from '../selector.ts';
import { Creators } from './creators.ts';
import { Kinds } from './kinds.ts';
import { LabelIndex } from './label-index.ts';
import { Occupancy } from './occupancy.ts';
import { SlotSet, SparseSlots } from './slot-set.ts';
import { TieOrder } from './tie-order.ts';

/** The outputs, arranged for the fleet search and the listings. Each has a slot: a small number, reused when it is free. */
export class Fleet {
  /** Of the available outputs only. */
  readonly kinds = new Kinds();
  readonly creators = new Creators();
  readonly labels = new LabelIndex();
  readonly order = new TieOrder();
  readonly occupancy = new Occupancy();
  /** The available outputs of the hosts that are not drained. */
  readonly inService = new SparseSlots();
  readonly hdr = new SparseSlots();
  /** The searches under way. Each is told of a slot just before it changes. */
  readonly watchers = new Set<(slot: number) => void>();
  private readonly firstOutputs = new SparseSlots();
  private readonly outputs: (PlacedOutput | undefined)[] = [];
  private readonly profiles: (StoredProfile | undefined)[] = [];
  private readonly freeSlots: number[] = [];

  outputAt(slot: number): PlacedOutput {
    return this.outputs[slot] as PlacedOutput;
  }

  profileAt(slot: number): StoredProfile {
    return this.profiles[slot] as StoredProfile;
  }

  /** An empty set with room for every slot. */
  noSlots(): SlotSet {
    return new SlotSet(this.outputs.length);
  }

  /** One slot for each host. */
  hostSlots(): SlotSet {
    return this.firstOutputs.addTo(this.noSlots());
  }

  /** Those of `slots` whose labels the query selects. */
  labelled(query: LabelQuery, slots = this.noSlots().fill()): SlotSet {
    return requirementsOf(query).reduce((left, requirement) => this.labels.narrow(left, requirement), slots);
  }

  /** Adds an output or replaces the one with its id, and returns its slot. Only the indexes of what differs are touched. */
  put(placed: PlacedOutput, stored: StoredProfile, lease: Lease): number {
    let slot = this.order.slots.get(placed.id);
    if (slot === undefined) {
      slot = this.freeSlots.pop() ?? this.outputs.length;
      this.order.add(placed.id, slot);
    }
    this.fill(slot, placed, stored);
    this.occupancy.set(slot, lease, idleStateOf(placed.profile));
    return slot;
  }

  setLease(slot: number, lease: Lease): void {
    for (const tell of this.watchers) tell(slot);
    this.occupancy.set(slot, lease);
  }

  remove(id: string): void {
    const slot = this.order.slots.get(id) as number;
    this.fill(slot);
    this.order.slots.delete(id);
    this.freeSlots.push(slot);
  }

  private fill(slot: number, placed?: PlacedOutput, stored?: StoredProfile): void {
    for (const tell of this.watchers) tell(slot);
    this.labels.relabel(slot, this.outputs[slot]?.profile.labels ?? {}, placed?.profile.labels ?? {});
    this.kinds.assign(slot, placed?.available ? placed : undefined);
    this.creators.set(slot, this.outputs[slot], false);
    this.creators.set(slot, placed, true);
    this.inService.set(slot, placed?.available === true && !placed.profile.drained);
    this.hdr.set(slot, placed?.hdr ?? false);
    this.firstOutputs.set(slot, placed !== undefined && placed.output === outputsOf(placed.profile)[0]);
    this.outputs[slot] = placed;
    this.profiles[slot] = stored;
  }
}
