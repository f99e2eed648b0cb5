/** What ranks an output: its score, then whether it is exact, then its id. */
export interface Standing {
  readonly score: number;
  readonly exact: boolean;
  readonly id: string;
}

function beats(score: number, exact: boolean, id: string, other: Standing): boolean {
  if (score !== other.score) return score > other.score;
  return exact !== other.exact ? exact : id < other.id;
}

/** The best `limit` entries so far, best first. */
export class Leaderboard<Entry extends Standing> {
  readonly entries: Entry[] = [];
  private readonly limit: number;
  private readonly minScore: number;

  constructor(limit: number, minScore: number) {
    this.limit = limit;
    this.minScore = minScore;
  }

  /** Whether such an entry would get a place. Without an id: whether any might. */
  admits(score: number, exact: boolean, id = ''): boolean {
    if (this.entries.length < this.limit) return score >= this.minScore;
    return beats(score, exact, id, this.entries[this.limit - 1] as Entry);
  }

  /** The entry must be one that `admits` lets in. */
  add(entry: Entry): void {
    let low = 0;
    for (let high = this.entries.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (beats(entry.score, entry.exact, entry.id, this.entries[middle] as Entry)) high = middle;
      else low = middle + 1;
    }
    this.entries.splice(low, 0, entry);
    if (this.entries.length > this.limit) this.entries.pop();
  }
}
