import { isWithin, type Requirement } from '../selector.ts';
import { SlotSet, SparseSlots } from './slot-set.ts';

type Labels = Readonly<Record<string, string>>;

interface Carriers {
  readonly all: SparseSlots;
  readonly byValue: Map<string, SparseSlots>;
}

/** For each key and each of its values, the slots that carry it. */
export class LabelIndex {
  private readonly byKey = new Map<string, Carriers>();

  /** Whether any slot carries this key, with this value if one is given. */
  knows(key: string, value?: string): boolean {
    const carriers = this.byKey.get(key);
    return carriers !== undefined && (value === undefined || carriers.byValue.has(value));
  }

  relabel(slot: number, before: Labels, after: Labels): void {
    for (const [key, value] of Object.entries(before)) if (after[key] !== value) this.mark(key, value, slot, false);
    for (const [key, value] of Object.entries(after)) if (before[key] !== value) this.mark(key, value, slot, true);
  }

  narrow(selection: SlotSet, { key, values, range, negated }: Requirement): SlotSet {
    const carrying = new SlotSet(32 * selection.words.length);
    const carriers = this.byKey.get(key);
    if (values) {
      for (const value of values) carriers?.byValue.get(value)?.addTo(carrying);
    } else if (range) {
      for (const [value, slots] of carriers?.byValue ?? []) if (isWithin(value, range)) slots.addTo(carrying);
    } else {
      carriers?.all.addTo(carrying);
    }
    return selection.within(carrying, negated);
  }

  private mark(key: string, value: string, slot: number, carries: boolean): void {
    const carriers = this.byKey.get(key) ?? { all: new SparseSlots(), byValue: new Map() };
    const slots = carriers.byValue.get(value) ?? new SparseSlots();
    carriers.all.set(slot, carries);
    slots.set(slot, carries);
    if (slots.isEmpty) carriers.byValue.delete(value);
    else carriers.byValue.set(value, slots);
    if (carriers.all.isEmpty) this.byKey.delete(key);
    else this.byKey.set(key, carriers);
  }
}
