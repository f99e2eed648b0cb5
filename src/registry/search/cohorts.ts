/** Outputs that give the same answer to any request with a size and a rate, so that a search asks only one of them. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Display } from '../../modes/display.ts';
import type { ModeList } from '../../modes/mode-list.ts';
import { indexLongList } from '../../modes/row-blocks.ts';
import { outputsOf, type PlacedOutput, type Profile } from '../../profile/profile.ts';
import { TimingIndex } from './timing-index.ts';

/** The most timings that one profile may put in the index, which every search pays for. Real hosts have hundreds. */
const INDEXED_TIMINGS = 4096;

function isOutsized(profile: Profile): boolean {
  const lists = new Set(outputsOf(profile).map(({ list }) => list));
  return [...lists].reduce((count, list) => count + list.rowCount, 0) > INDEXED_TIMINGS;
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
  /** For each cohort, its slots in no order. */
  readonly members: number[][] = [];
  private readonly displays: (Display | undefined)[] = [];
  private readonly free: number[] = [];
  /** For each slot, its cohort and its place among the members. */
  private readonly cohortAt: number[] = [];
  private readonly placeAt: number[] = [];
  private indexing: Promise<void> = Promise.resolve();

  displayOf(cohort: number): Display {
    return this.displays[cohort] as Display;
  }

  cohortOf(slot: number): number {
    return this.cohortAt[slot] as number;
  }

  /** Moves a slot to the cohort of an output, or to none. An output that answers as before changes nothing. */
  assign(slot: number, placed: PlacedOutput | undefined): void {
    const [from, to] = [this.cohortAt[slot] ?? -1, placed ? this.cohortFor(placed) : -1];
    if (from !== to && from >= 0) this.leave(from, slot);
    if (from !== to && to >= 0) this.placeAt[slot] = (this.members[to] as number[]).push(slot) - 1;
    this.cohortAt[slot] = to;
  }

  private cohortFor(placed: PlacedOutput): number {
    const { list } = placed;
    const siblings = this.byList.get(list) ?? [];
    const known = siblings.find((cohort) => answerAlike(this.displayOf(cohort), placed));
    if (known !== undefined) return known;

    const cohort = this.free.pop() ?? this.members.length;
    this.members[cohort] = [];
    this.displays[cohort] = placed;
    this.byList.set(list, siblings.concat(cohort));
    if (isOutsized(placed.profile)) this.addOutsized(cohort, list);
    else this.timings.add(cohort, list);
    return cohort;
  }

  /** Lists get their own indexes one a turn, so that reads go on when many arrive at once. */
  private addOutsized(cohort: number, list: ModeList): void {
    this.outsized.add(cohort);
    this.indexing = this.indexing.then(() => nextTurn()).then(() => indexLongList(list));
  }

  private leave(cohort: number, slot: number): void {
    const members = this.members[cohort] as number[];
    const [place, last] = [this.placeAt[slot] as number, members.at(-1) as number];
    members[place] = last;
    this.placeAt[last] = place;
    members.pop();
    if (members.length > 0) return;

    const { list } = this.displayOf(cohort);
    const siblings = (this.byList.get(list) as number[]).filter((other) => other !== cohort);
    if (siblings.length > 0) this.byList.set(list, siblings);
    else this.byList.delete(list);
    if (!this.outsized.delete(cohort)) this.timings.remove(cohort, list);
    this.displays[cohort] = undefined;
    this.free.push(cohort);
  }
}
