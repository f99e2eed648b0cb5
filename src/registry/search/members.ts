/** No slot, or no cohort. */
export const NONE = -1;

/**
 * Each cohort's slots, in the order of their arrival, as linked lists in flat arrays. A search passes thousands of
 * cohorts, and with an array for each would wait on memory five times as long.
 */
export class Members {
  private readonly firsts: number[] = [];
  private readonly lasts: number[] = [];
  private readonly nexts: number[] = [];
  private readonly previouses: number[] = [];
  private readonly cohorts: number[] = [];

  first(cohort: number): number {
    return this.firsts[cohort] ?? NONE;
  }

  /** The slot after this one in its cohort. */
  next(slot: number): number {
    return this.nexts[slot] as number;
  }

  cohortOf(slot: number): number {
    return this.cohorts[slot] ?? NONE;
  }

  /** Takes a slot out of its cohort, if it has one, and puts it in this one, if that is one. */
  move(slot: number, cohort: number): void {
    const from = this.cohorts[slot];
    if (from === cohort) return;
    if (from !== undefined && from !== NONE) this.link(from, this.previouses[slot] as number, this.next(slot));
    this.cohorts[slot] = cohort;
    this.nexts[slot] = this.previouses[slot] = NONE;
    if (cohort === NONE) return;
    this.link(cohort, this.lasts[cohort] ?? NONE, slot);
    this.link(cohort, slot, NONE);
  }

  private link(cohort: number, before: number, after: number): void {
    if (before === NONE) this.firsts[cohort] = after;
    else this.nexts[before] = after;
    if (after === NONE) this.lasts[cohort] = before;
    else this.previouses[after] = before;
  }
}
