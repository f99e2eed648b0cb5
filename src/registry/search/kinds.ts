/** Outputs of one kind give the same answer to any request with a size and a rate, so a search asks only one of them. */

import type { Display } from '../../modes/display.ts';
import type { ModeList } from '../../modes/mode-list.ts';
import { indexLongList, LONG_LIST_ROWS } from '../../modes/row-blocks.ts';
import { ordinary } from '../../pacer.ts';
import { listsOf, type Output, type PlacedOutput } from '../../profile/profile.ts';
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

/** No search sees these. A kind has one `list`, and only outputs that are `available`. */
type Unseen =
  | 'id'
  | 'name'
  | 'reportedName'
  | 'unavailableBy'
  | 'vanished'
  | 'desktopMode'
  | 'desktopSource'
  | 'primary'
  | 'd3d9Formats'
  | 'list'
  | 'available';

/** What tells apart the kinds of one list. */
function traitsOf(display: Display): string {
  const { desktop, featureLevel, scanOutFormats, stereoEnabled, hdr, maxWidth, maxHeight, createsModes } = display;
  const traits: Record<Exclude<keyof Output | keyof Display, Unseen>, unknown> = {
    // Its size and rate do not count, since a fleet request always has its own.
    desktop: [desktop.format, desktop.scanlineOrdering, desktop.scaling],
    featureLevel,
    scanOutFormats,
    stereoEnabled,
    hdr,
    maxWidth,
    maxHeight,
    createsModes,
  };
  return Object.values(traits).join();
}

/** A kind has a small number, reused when it is free. */
export class Kinds {
  readonly timings = new TimingIndex();
  /** Those that are not in `timings`. Every search asks them. */
  readonly outsized = new Set<number>();
  /** By list, and then by traits. */
  readonly byList = new Map<ModeList, Map<string, number>>();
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
    const [siblings, traits] = [this.byList.get(list) ?? new Map<string, number>(), traitsOf(placed)];
    const known = siblings.get(traits);
    if (known !== undefined) return known;

    const kind = this.free.pop() ?? this.count;
    this.displays[kind] = displayAlone(placed);
    this.byList.set(list, siblings.set(traits, kind));
    if (isOutsized(placed)) this.outsized.add(kind);
    else this.timings.add(kind, list);
    if (list.rowCount >= LONG_LIST_ROWS) void ordinary.slice().then(() => indexLongList(list));
    return kind;
  }

  private dissolve(kind: number): void {
    const display = this.displayOf(kind);
    const { list } = display;
    const siblings = this.byList.get(list) as Map<string, number>;
    siblings.delete(traitsOf(display));
    if (siblings.size === 0) this.byList.delete(list);
    if (!this.outsized.delete(kind)) this.timings.remove(kind, list);
    this.displays[kind] = undefined;
    this.free.push(kind);
  }
}
