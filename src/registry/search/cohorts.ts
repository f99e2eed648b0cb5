/** Outputs that give the same answer to any request with a size and a rate, so that a search asks only one of them. */

import type { Display } from '../../modes/display.ts';
import type { ModeList } from '../../modes/mode-list.ts';
import { indexLongList, LONG_LIST_ROWS } from '../../modes/row-blocks.ts';
import { ordinary } from '../../pacer.ts';
import { listsOf, type PlacedOutput } from '../../profile/profile.ts';
import { LIMITS } from '../../schema/limits.ts';
import { Members, NONE } from './members.ts';
import { TimingIndex } from './timing-index.ts';

/** The most timings that one profile may put in the index, which every search pays for. Real hosts have hundreds. */
const INDEXED_TIMINGS = 4096;

/** A short list counts for nothing alone, and may be many other hosts' too. */
function isOutsized({ list, profile }: PlacedOutput): boolean {
  const timings = listsOf(profile).reduce((count, each) => count + each.rowCount, 0);
  return timings > INDEXED_TIMINGS && list.rowCount > INDEXED_TIMINGS / LIMITS.outputs;
}

/** A cohort can outlive its first output, and must not keep that one's profile in memory. */
function displayAlone({
  id: _id,
  output: _output,
  adapter: _adapter,
  profile: _profile,
  ...display
}: PlacedOutput): Display {
  return display;
}

/** The desktop's size and rate do not count, since a fleet request always has its own. */
function answerAlike(a: Display, b: Display): boolean {
  return (
    a.desktop.format === b.desktop.format &&
    a.desktop.scanlineOrdering === b.desktop.scanlineOrdering &&
    a.desktop.scaling === b.desktop.scaling &&
    a.featureLevel === b.featureLevel &&
    a.scanOutFormats === b.scanOutFormats &&
    a.stereoEnabled === b.stereoEnabled &&
    a.hdr === b.hdr
  );
}

/** A cohort has a small number, reused when it is free. */
export class Cohorts {
  readonly timings = new TimingIndex();
  /** Those that are not in `timings`. Every search asks them. */
  readonly outsized = new Set<number>();
  readonly byList = new Map<ModeList, number[]>();
  readonly members = new Members();
  private readonly displays: (Display | undefined)[] = [];
  private readonly free: number[] = [];

  displayOf(cohort: number): Display {
    return this.displays[cohort] as Display;
  }

  /** Every cohort's number is below this. */
  get count(): number {
    return this.displays.length;
  }

  /** Moves a slot to the cohort of an output, or to none. An output that answers as before touches no index. */
  assign(slot: number, placed: PlacedOutput | undefined): void {
    const from = this.members.cohortOf(slot);
    this.members.move(slot, placed ? this.cohortFor(placed) : NONE);
    if (from !== NONE && this.members.first(from) === NONE) this.dissolve(from);
  }

  private cohortFor(placed: PlacedOutput): number {
    const { list } = placed;
    const siblings = this.byList.get(list) ?? [];
    const known = siblings.find((cohort) => answerAlike(this.displayOf(cohort), placed));
    if (known !== undefined) return known;

    const cohort = this.free.pop() ?? this.count;
    this.displays[cohort] = displayAlone(placed);
    this.byList.set(list, siblings.concat(cohort));
    if (isOutsized(placed)) this.outsized.add(cohort);
    else this.timings.add(cohort, list);
    if (list.rowCount >= LONG_LIST_ROWS) void ordinary.slice().then(() => indexLongList(list));
    return cohort;
  }

  private dissolve(cohort: number): void {
    const { list } = this.displayOf(cohort);
    const siblings = (this.byList.get(list) as number[]).filter((other) => other !== cohort);
    if (siblings.length > 0) this.byList.set(list, siblings);
    else this.byList.delete(list);
    if (!this.outsized.delete(cohort)) this.timings.remove(cohort, list);
    this.displays[cohort] = undefined;
    this.free.push(cohort);
  }
}
