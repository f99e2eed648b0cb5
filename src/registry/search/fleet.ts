import type { PlacedOutput } from '../../profile/profile.ts';
import { Cohorts } from './cohorts.ts';
import { LabelIndex } from './label-index.ts';
import { SlotSet, SparseSlots } from './slot-set.ts';
import { TieOrder } from './tie-order.ts';

/** The outputs, arranged for the fleet search. Each has a slot: a small number, reused when it is free. */
export class Fleet {
  /** Of the available outputs only. */
  readonly cohorts = new Cohorts();
  readonly labels = new LabelIndex();
  readonly order = new TieOrder();
  readonly available = new SparseSlots();
  readonly hdr = new SparseSlots();
  private readonly outputs: (PlacedOutput | undefined)[] = [];
  private readonly freeSlots: number[] = [];

  outputAt(slot: number): PlacedOutput {
    return this.outputs[slot] as PlacedOutput;
  }

  /** An empty set with room for every slot. */
  noSlots(): SlotSet {
    return new SlotSet(this.outputs.length);
  }

  /** Adds an output, or replaces the one with its id. Only the indexes of what differs are touched. */
  put(placed: PlacedOutput): void {
    let slot = this.order.slotOf(placed.id);
    if (slot === undefined) {
      slot = this.freeSlots.pop() ?? this.outputs.length;
      this.order.add(placed.id, slot);
    }
    this.fill(slot, placed);
  }

  remove(id: string): void {
    const slot = this.order.slotOf(id) as number;
    this.fill(slot, undefined);
    this.order.remove(id);
    this.freeSlots.push(slot);
  }

  private fill(slot: number, placed: PlacedOutput | undefined): void {
    this.labels.relabel(slot, this.outputs[slot]?.profile.labels ?? {}, placed?.profile.labels ?? {});
    this.cohorts.assign(slot, placed?.available ? placed : undefined);
    this.available.set(slot, placed?.available ?? false);
    this.hdr.set(slot, placed?.hdr ?? false);
    this.outputs[slot] = placed;
  }
}
