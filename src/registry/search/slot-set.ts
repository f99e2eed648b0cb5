import { countBits, lowestBit } from '../../modes/bits.ts';

/** A set of slots as a bitmap, so that selecting handles 32 at a time. */
export class SlotSet {
  readonly words: Int32Array;

  /** It starts empty, and takes slots below `capacity`. */
  constructor(capacity: number) {
    this.words = new Int32Array((capacity + 31) >>> 5);
  }

  has(slot: number): boolean {
    return ((this.words[slot >>> 5] as number) & (1 << slot)) !== 0;
  }

  add(slot: number): void {
    (this.words[slot >>> 5] as number) |= 1 << slot;
  }

  delete(slot: number): void {
    (this.words[slot >>> 5] as number) &= ~(1 << slot);
  }

  /** Adds every slot that there is room for, in use or not. */
  fill(): this {
    this.words.fill(~0);
    return this;
  }

  copy(): SlotSet {
    return this.within(this);
  }

  /** A new set of the slots that are in `other` too or, if `negated`, are not. */
  within(other: SlotSet, negated = false): SlotSet {
    const result = new SlotSet(32 * this.words.length);
    const flip = negated ? ~0 : 0;
    for (let word = 0; word < this.words.length; word++) {
      result.words[word] = (this.words[word] as number) & ((other.words[word] as number) ^ flip);
    }
    return result;
  }

  count(): number {
    let count = 0;
    for (const bits of this.words) count += countBits(bits);
    return count;
  }

  forEach(visit: (slot: number) => void): void {
    this.words.forEach((all, word) => {
      for (let bits = all; bits !== 0; bits &= bits - 1) visit(word * 32 + lowestBit(bits));
    });
  }

  slots(): number[] {
    const slots: number[] = [];
    this.forEach((slot) => void slots.push(slot));
    return slots;
  }
}

/** The form in which sets are kept, since most labels are on few outputs: only the words that have a bit. */
export class SparseSlots {
  private readonly words = new Map<number, number>();

  get isEmpty(): boolean {
    return this.words.size === 0;
  }

  set(slot: number, isMember: boolean): void {
    const others = (this.words.get(slot >>> 5) ?? 0) & ~(1 << slot);
    const bits = isMember ? others | (1 << slot) : others;
    if (bits !== 0) this.words.set(slot >>> 5, bits);
    else this.words.delete(slot >>> 5);
  }

  /** Returns `target`. */
  addTo(target: SlotSet): SlotSet {
    this.words.forEach((bits, word) => {
      (target.words[word] as number) |= bits;
    });
    return target;
  }
}
