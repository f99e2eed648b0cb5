/** No slot, or no kind. */
export const NONE = -1;

/**
 * Each kind's slots, in the order of their arrival, as linked lists in flat arrays. A search passes thousands of
 * kinds, and with an array for each would wait on memory five times as long.
 */
export class Members {
  private readonly firsts: number[] = [];
  private readonly lasts: number[] = [];
  private readonly nexts: number[] = [];
  private readonly previouses: number[] = [];
  private readonly kinds: number[] = [];

  first(kind: number): number {
    return this.firsts[kind] ?? NONE;
  }

  /** The slot after this one in its kind. */
  next(slot: number): number {
    return this.nexts[slot] as number;
  }

  kindOf(slot: number): number {
    return this.kinds[slot] ?? NONE;
  }

  /** Takes a slot out of its kind, if it has one, and puts it in this one, if that is one. */
  move(slot: number, kind: number): void {
    const from = this.kinds[slot];
    if (from === kind) return;
    if (from !== undefined && from !== NONE) this.link(from, this.previouses[slot] as number, this.next(slot));
    this.kinds[slot] = kind;
    this.nexts[slot] = this.previouses[slot] = NONE;
    if (kind === NONE) return;
    this.link(kind, this.lasts[kind] ?? NONE, slot);
    this.link(kind, slot, NONE);
  }

  private link(kind: number, before: number, after: number): void {
    if (before === NONE) this.firsts[kind] = after;
    else this.nexts[before] = after;
    if (after === NONE) this.lasts[kind] = before;
    else this.previouses[after] = before;
  }
}
