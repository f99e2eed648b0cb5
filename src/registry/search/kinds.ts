/** Outputs of one kind give the same answer to any request with a size and a rate, so a search asks only one of them. */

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

/** A kind can outlive its first output, and must not keep that one's profile in memory. */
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

/** A kind has a small number, reused when it is free. */
export class Kinds {
  readonly timings = new TimingIndex();
  /** Those that are not in `timings`. Every search asks them. */
  readonly outsized = new Set<number>();
  readonly byList = new Map<ModeList, number[]>();
  readonly members = new Members();
  private readonly displays: (Display | undefined)[] = [];
  private readonly free: number[] = [];

  displayOf(kind: number): Display {
    return this.displays[kind] as Display;
  }

  /** Every kind's number is below this. */
  get count(): number {
    return this.displays.length;
  }

  /** Moves a slot to the kind of an output, or to none. An output that answers as before touches no index. */
  assign(slot: number, placed: PlacedOutput | undefined): void {
    const from = this.members.kindOf(slot);
    this.members.move(slot, placed ? this.kindFor(placed) : NONE);
    if (from !== NONE && this.members.first(from) === NONE) this.dissolve(from);
  }

  private kindFor(placed: PlacedOutput): number {
    const { list } = placed;
    const siblings = this.byList.get(list) ?? [];
    const known = siblings.find((kind) => answerAlike(this.displayOf(kind), placed));
    if (known !== undefined) return known;

    const kind = this.free.pop() ?? this.count;
    this.displays[kind] = displayAlone(placed);
    this.byList.set(list, siblings.concat(kind));
    if (isOutsized(placed)) this.outsized.add(kind);
    else this.timings.add(kind, list);
    if (list.rowCount >= LONG_LIST_ROWS) void ordinary.slice().then(() => indexLongList(list));
    return kind;
  }

  private dissolve(kind: number): void {
    const { list } = this.displayOf(kind);
    const siblings = (this.byList.get(list) as number[]).filter((other) => other !== kind);
    if (siblings.length > 0) this.byList.set(list, siblings);
    else this.byList.delete(list);
    if (!this.outsized.delete(kind)) this.timings.remove(kind, list);
    this.displays[kind] = undefined;
    this.free.push(kind);
  }
}
