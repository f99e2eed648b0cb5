import type { Requirement } from '../selector.ts';
import { SlotSet, SparseSlots } from './slot-set.ts';

type Labels = Readonly<Record<string, string>>;

/** For each `key` and each `key=value`, the slots that carry it. No key holds a "=", so the two cannot be confused. */
export class LabelIndex {
  private readonly carriers = new Map<string, SparseSlots>();

  /** Whether any slot carries this `key` or `key=value`. */
  knows(term: string): boolean {
    return this.carriers.has(term);
  }

  relabel(slot: number, before: Labels, after: Labels): void {
    for (const [key, value] of Object.entries(before)) {
      if (after[key] !== value) this.mark([key, `${key}=${value}`], slot, false);
    }
    for (const [key, value] of Object.entries(after)) {
      if (before[key] !== value) this.mark([key, `${key}=${value}`], slot, true);
    }
  }

  narrow(selection: SlotSet, { key, values, negated }: Requirement): SlotSet {
    const carrying = new SlotSet(32 * selection.words.length);
    const terms = values ? [...values].map((value) => `${key}=${value}`) : [key];
    for (const term of terms) this.carriers.get(term)?.addTo(carrying);
    return selection.within(carrying, negated);
  }

  private mark(terms: readonly string[], slot: number, carries: boolean): void {
    for (const term of terms) {
      const slots = this.carriers.get(term) ?? new SparseSlots();
      slots.set(slot, carries);
      if (slots.isEmpty) this.carriers.delete(term);
      else this.carriers.set(term, slots);
    }
  }
}
