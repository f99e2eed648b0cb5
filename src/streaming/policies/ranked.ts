/** What the policies beyond Windows share: how candidates are narrowed before a ranking puts them in order. */

import { keepClosest } from '../../directx/find-closest-matching-mode.ts';
import { Candidates } from '../../modes/candidates.ts';
import type { Display } from '../../modes/display.ts';
import { type Step, stepToward } from '../../modes/explain.ts';
import { type Mode, specifies, type Timing } from '../../modes/mode.ts';
import type { ModeList } from '../../modes/mode-list.ts';
import { compareFractions, UINT_MAX } from '../../modes/rate.ts';
import { INTERLACED } from '../../modes/variants.ts';
import type { Choose, PolicyOptions } from './policy.ts';

export interface Ranking {
  /** The least that a mode of this size can cost. Undefined rules the size out. */
  sizeCost(width: number, height: number, target: Timing): number | undefined;
  /** For a size that is not ruled out: lower is better. Undefined rules the row out. */
  cost(list: ModeList, row: number, target: Timing): number | undefined;
  /** Orders two timings of equal cost: negative if `a` is better. List order breaks what is left. */
  breakTie(a: Timing, b: Timing, target: Timing): number;
}

/** The request, with the desktop's size, rate and format where it has none. */
export function targetOf(request: Mode, { desktop }: Display): Mode {
  const { width, height } = specifies(request, 'resolution') ? request : desktop;
  const { refreshRate } = specifies(request, 'refreshRate') ? request : desktop;
  const { format } = specifies(request, 'format') ? request : desktop;
  const { scanlineOrdering, scaling, stereo } = request;
  return { width, height, refreshRate, format, scanlineOrdering, scaling, stereo };
}

export function comparePixels(a: Timing, b: Timing): number {
  // a.width * a.height < b.width * b.height, put as fractions so that it stays exact above 53 bits.
  return compareFractions(a.width, b.height, b.width, a.height);
}

function narrow(display: Display, request: Mode, target: Mode, options: PolicyOptions, steps?: Step[]): Candidates {
  const { list } = display;
  const candidates = new Candidates(display, request.stereo, target.format, options.device);
  steps?.push(stepToward(target, 'format', request, display, candidates.count()));

  if (options.maxWidth !== undefined || options.maxHeight !== undefined) {
    const { maxWidth = UINT_MAX, maxHeight = UINT_MAX } = options;
    candidates.keepRows((row) => list.width(row) <= maxWidth && list.height(row) <= maxHeight);
    const limit = `${options.maxWidth ?? 'any'}x${options.maxHeight ?? 'any'}`;
    steps?.push({ member: 'maxSize', target: limit, source: 'request', candidates: candidates.count() });
  }
  for (const member of ['scanlineOrdering', 'scaling'] as const) {
    if (!specifies(request, member)) continue;
    keepClosest(candidates, member, request, display.desktop);
    steps?.push(stepToward(request, member, request, display, candidates.count()));
  }
  if (!specifies(request, 'scanlineOrdering')) {
    candidates.preferVariants(~INTERLACED);
    const progressive = 'DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE';
    steps?.push({ member: 'scanlineOrdering', target: progressive, source: 'policy', candidates: candidates.count() });
  }
  return candidates;
}

interface Entry {
  readonly row: number;
  readonly cost: number;
}

/** The first rows of the `count` best timings. */
function bestRows(candidates: Candidates, ranking: Ranking, target: Timing, count: number): number[] {
  const { list } = candidates;
  let entries: Entry[] = [];
  // With no alternatives to find, what costs more than the best so far can be passed over.
  let limit = Number.MAX_VALUE;
  for (let size = list.sizeCount - 1; size >= 0; size--) {
    const sizeCost = ranking.sizeCost(list.sizeWidth(size), list.sizeHeight(size), target);
    if (sizeCost === undefined || sizeCost > limit) continue;
    for (let row = list.firstRow(size); row < list.firstRow(size + 1); row++) {
      const cost = candidates.has(row) ? ranking.cost(list, row, target) : undefined;
      if (cost === undefined || cost > limit) continue;
      if (count === 1 && cost < limit) {
        entries = [];
        limit = cost;
      }
      const last = entries.at(-1);
      if (last === undefined || !list.sameTiming(last.row, row)) entries.push({ row, cost });
    }
  }
  const order = (a: Entry, b: Entry): number =>
    a.cost - b.cost || ranking.breakTie(list.timing(a.row), list.timing(b.row), target) || a.row - b.row;
  if (count === 1 && entries.length > 0) return [entries.reduce((a, b) => (order(a, b) < 0 ? a : b)).row];
  return entries
    .sort(order)
    .slice(0, count)
    .map(({ row }) => row);
}

export function rankedBy(ranking: Ranking): Choose {
  return (display, request, options, steps) => {
    const target = targetOf(request, display);
    const candidates = narrow(display, request, target, options, steps);
    const rows = bestRows(candidates, ranking, target, 1 + (options.alternatives ?? 0));
    const modes = rows.map((row) => candidates.firstOfTiming(row));

    // Size and rate are ranked together. Their steps tell how many candidates share the winner's.
    const winner = rows[0];
    if (steps !== undefined && winner !== undefined) {
      candidates.keepRows((row) => display.list.sameSize(row, winner));
      steps.push(stepToward(target, 'resolution', request, display, candidates.count()));
      candidates.keepRows((row) => display.list.sameTiming(row, winner));
      steps.push(stepToward(target, 'refreshRate', request, display, candidates.count()));
    }
    return modes;
  };
}
