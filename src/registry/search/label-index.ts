import { countBits, lowestBit } from '../../modes/bits.ts';

/** A set of slots as a sparse bitmap: from slot / 32 to the bits of those 32 slots. */
type Bitmap = Map<number, number>;

/** The slots that some labels select. */
export interface Selection {
  readonly count: number;
  has(slot: number): boolean;
  slots(): number[];
}

function pairsOf(labels: Readonly<Record<string, string>>): string[] {
  return Object.entries(labels).map((label) => label.join('='));
}

/** For each `key=value`, the slots that carry it. Selecting handles 32 slots at a time. */
export class LabelIndex {
  private readonly bitmaps = new Map<string, Bitmap>();

  add(slot: number, labels: Readonly<Record<string, string>>): void {
    for (const pair of pairsOf(labels)) {
      const bitmap: Bitmap = this.bitmaps.get(pair) ?? new Map();
      bitmap.set(slot >>> 5, (bitmap.get(slot >>> 5) ?? 0) | (1 << slot));
      this.bitmaps.set(pair, bitmap);
    }
  }

  remove(slot: number, labels: Readonly<Record<string, string>>): void {
    for (const pair of pairsOf(labels)) {
      const bitmap = this.bitmaps.get(pair) as Bitmap;
      const bits = (bitmap.get(slot >>> 5) as number) & ~(1 << slot);
      if (bits !== 0) bitmap.set(slot >>> 5, bits);
      else bitmap.delete(slot >>> 5);
      if (bitmap.size === 0) this.bitmaps.delete(pair);
    }
  }

  /** The slots, all below `slotCount`, that carry every one of at least one pair. */
  select(pairs: readonly string[], slotCount: number): Selection {
    const bitmaps = [...new Set(pairs)].map((pair): Bitmap => this.bitmaps.get(pair) ?? new Map());
    const [smallest, ...others] = bitmaps.sort((a, b) => a.size - b.size);
    const words = new Int32Array((slotCount + 31) >>> 5);
    let count = 0;
    smallest?.forEach((all, word) => {
      let bits = all;
      for (const other of others) bits &= other.get(word) ?? 0;
      words[word] = bits;
      count += countBits(bits);
    });
    return {
      count,
      has: (slot) => ((words[slot >>> 5] as number) & (1 << slot)) !== 0,
      slots() {
        const slots: number[] = [];
        for (const word of smallest?.keys() ?? []) {
          for (let bits = words[word] as number; bits !== 0; bits &= bits - 1) slots.push(word * 32 + lowestBit(bits));
        }
        return slots;
      },
    };
  }
}
