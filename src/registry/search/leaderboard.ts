/** The fleet's order, and the best outputs found so far. */

/** How well an answer serves the client, or the best that some answers could. */
export interface Standing {
  readonly score: number;
  /** Counts only where HDR is preferred. */
  readonly hdr: boolean;
  readonly exact: boolean;
  readonly cost: number;
}

/** Negative if `a` is better. */
export function compareStandings(a: Standing, b: Standing): number {
  return b.score - a.score || Number(b.hdr) - Number(a.hdr) || Number(b.exact) - Number(a.exact) || a.cost - b.cost;
}

export interface Place {
  readonly standing: Standing;
  readonly tieKey: number;
  readonly id: string;
  /** Of the places with one owner, only the best stays. */
  readonly owner: unknown;
}

function beats(a: Place, b: Place): boolean {
  return (compareStandings(a.standing, b.standing) || a.tieKey - b.tieKey || (a.id < b.id ? -1 : 1)) < 0;
}

export class Leaderboard<Entry extends Place> {
  /** Best first. */
  readonly entries: Entry[] = [];
  private readonly byOwner = new Map<unknown, Entry>();
  private readonly limit: number;
  private readonly minScore: number;

  constructor(limit: number, minScore: number) {
    this.limit = limit;
    this.minScore = minScore;
  }

  /** The highest tie key with which such an output might get a place: infinite if any or none would do. */
  barFor(standing: Standing): number {
    const last = this.entries[this.limit - 1];
    if (last === undefined) return standing.score >= this.minScore ? Infinity : -Infinity;
    const order = compareStandings(standing, last.standing);
    return order === 0 ? last.tieKey : -order * Infinity;
  }

  mayAdmit(standing: Standing): boolean {
    return this.barFor(standing) > -Infinity;
  }

  /** The entry must be within its bar. */
  add(entry: Entry): void {
    const rival = this.byOwner.get(entry.owner);
    if (rival && beats(rival, entry)) return;
    if (rival) this.entries.splice(this.placeFor(rival), 1);
    this.entries.splice(this.placeFor(entry), 0, entry);
    this.byOwner.set(entry.owner, entry);
    if (this.entries.length > this.limit) this.byOwner.delete(this.entries.pop()?.owner);
  }

  /** How many entries beat this one. */
  private placeFor(entry: Entry): number {
    let low = 0;
    for (let high = this.entries.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (beats(this.entries[middle] as Entry, entry)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
