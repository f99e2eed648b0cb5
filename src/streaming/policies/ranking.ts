/** Finds the best timings among the candidates, by a policy's measure. */
import { type Bounds, turnedBounds } from '../../modes/bounds.ts';
import type { Candidates } from '../../modes/candidates.ts';
import type { Timing } from '../../modes/mode.ts';
import { hertz } from '../../modes/rate.ts';
import { type RowBlock, rowBlocksOf } from '../../modes/row-blocks.ts';
import { isEncodable, type PolicyOptions } from './policy.ts';

export interface Ranking {
  /** Higher is better; undefined rules a picture out. At any one size, no rate does better than the target's. */
  merit(width: number, height: number, hz: number, target: Timing): number | undefined;
  /** No less than the merit of any picture within the bounds. */
  bestWithin(bounds: Bounds, target: Timing): number | undefined;
  /** Orders two pictures of equal merit: negative if `a` is better. The unturned one, then list order, breaks the rest. */
  breakTie(a: Timing, b: Timing, target: Timing): number;
  /** Whether `breakTie` would put `best` before every picture of equal merit within the bounds. */
  winsTies?(best: Timing, bounds: Bounds, target: Timing): boolean;
}

export interface Ranked {
  readonly row: number;
  readonly rotated: boolean;
  readonly merit: number;
}

const RULED_OUT = Number.NEGATIVE_INFINITY;

/** The pictures that are still in the running for one request. */
class Contest {
  private readonly entries: Ranked[] = [];
  /** With no alternatives to find only the best so far is kept, and what falls below it is passed over. */
  private bar = -Number.MAX_VALUE;
  private readonly candidates: Candidates;
  private readonly ranking: Ranking;
  private readonly target: Timing;
  private readonly options: PolicyOptions;

  constructor(candidates: Candidates, ranking: Ranking, target: Timing, options: PolicyOptions) {
    this.candidates = candidates;
    this.ranking = ranking;
    this.target = target;
    this.options = options;
  }

  scanSizes(rotated: boolean): void {
    const { list } = this.candidates;
    const targetHz = hertz(this.target.refreshRate);
    for (let size = list.sizeCount - 1; size >= 0; size--) {
      if (this.meritOf(list.sizeWidth(size), list.sizeHeight(size), targetHz, rotated) < this.bar) continue;
      for (let row = list.firstRow(size); row < list.firstRow(size + 1); row++) this.enter(row, rotated);
    }
  }

  scanBlocks(blocks: readonly RowBlock[], rotated: boolean): void {
    const { ranking, target } = this;
    const { maxWidth, maxHeight } = this.options;
    const leads = blocks.map(({ rows, bounds: listed }) => {
      const bounds = rotated ? turnedBounds(listed) : listed;
      const mayFit = isEncodable(bounds.width.min, bounds.height.min, { maxWidth, maxHeight });
      return { rows, bounds, bestMerit: (mayFit ? ranking.bestWithin(bounds, target) : undefined) ?? RULED_OUT };
    });
    for (const { rows, bounds, bestMerit } of leads
      .filter(({ bestMerit }) => bestMerit >= this.bar)
      .sort((a, b) => b.bestMerit - a.bestMerit)) {
      if (bestMerit < this.bar) return;
      if (bestMerit === this.bar && ranking.winsTies?.(this.pictureOf(this.entries[0] as Ranked), bounds, target))
        continue;
      for (const row of rows) this.enter(row, rotated);
    }
  }

  /** Best first: each timing once, by its first row and its better way up. */
  winners(): Ranked[] {
    const { list } = this.candidates;
    const winners: Ranked[] = [];
    for (const entry of this.entries.sort((a, b) => this.compare(a, b))) {
      if (!winners.some(({ row }) => list.sameTiming(row, entry.row))) winners.push(entry);
      if (winners.length > (this.options.alternatives ?? 0)) break;
    }
    return winners;
  }

  private pictureOf({ row, rotated }: Ranked): Timing {
    const { list } = this.candidates;
    return rotated
      ? { width: list.height(row), height: list.width(row), refreshRate: list.rate(row) }
      : list.timing(row);
  }

  private compare(a: Ranked, b: Ranked): number {
    return (
      b.merit - a.merit ||
      this.ranking.breakTie(this.pictureOf(a), this.pictureOf(b), this.target) ||
      Number(a.rotated) - Number(b.rotated) ||
      a.row - b.row
    );
  }

  private meritOf(listedWidth: number, listedHeight: number, hz: number, rotated: boolean): number {
    const width = rotated ? listedHeight : listedWidth;
    const height = rotated ? listedWidth : listedHeight;
    if (!isEncodable(width, height, this.options)) return RULED_OUT;
    return this.ranking.merit(width, height, hz, this.target) ?? RULED_OUT;
  }

  private enter(row: number, rotated: boolean): void {
    const { list } = this.candidates;
    const merit = this.meritOf(list.width(row), list.height(row), list.hertz(row), rotated);
    if (merit < this.bar || !this.candidates.has(row)) return;
    const [entry, best] = [{ row, rotated, merit }, this.entries[0]];
    if (this.options.alternatives) {
      this.entries.push(entry);
    } else if (best === undefined || this.compare(entry, best) < 0) {
      this.entries[0] = entry;
      this.bar = merit;
    }
  }
}

/** The best timing, and as many more as `alternatives` asks for. */
export function rank(candidates: Candidates, ranking: Ranking, target: Timing, options: PolicyOptions): Ranked[] {
  const contest = new Contest(candidates, ranking, target, options);
  const blocks = rowBlocksOf(candidates.list);
  for (const rotated of options.rotate ? [false, true] : [false]) {
    if (blocks) contest.scanBlocks(blocks, rotated);
    else contest.scanSizes(rotated);
  }
  return contest.winners();
}
