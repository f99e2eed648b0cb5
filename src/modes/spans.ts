/** Runs of rows in a mode list. Within one size, rows ascend by rate. */
import type { Size } from './mode.ts';
import type { ModeList } from './mode-list.ts';
import { compareFractions, type Rate } from './rate.ts';

export interface Span {
  readonly start: number;
  /** The row after the last. */
  readonly end: number;
}

export function spanOf(list: ModeList, size: number): Span {
  return { start: list.firstRow(size), end: list.firstRow(size + 1) };
}

/** The rows that have this row's timing. */
export function timingSpan(list: ModeList, row: number): Span {
  let start = row;
  let end = row + 1;
  while (start > 0 && list.sameTiming(start - 1, row)) start--;
  while (end < list.rowCount && list.sameTiming(end, row)) end++;
  return { start, end };
}

/**
 * Windows' measure of how far a size is from the asked one: the difference in pixels, and less than any for the asked
 * size itself. It is a bigint where a double would round, so compare it with < and >, never with ===.
 */
export function sizeDistance(width: number, height: number, asked: Size): number | bigint {
  if (width === asked.width && height === asked.height) return -1;
  const pixels = width * height;
  const askedPixels = asked.width * asked.height;
  if (pixels + askedPixels <= Number.MAX_SAFE_INTEGER) return Math.abs(pixels - askedPixels);
  const difference = BigInt(width) * BigInt(height) - BigInt(asked.width) * BigInt(asked.height);
  return difference < 0n ? -difference : difference;
}

/** The sizes that are nearest to the asked one. */
export function spansNearest(list: ModeList, asked: Size): Span[] {
  const distance = (size: number): number | bigint => sizeDistance(list.sizeWidth(size), list.sizeHeight(size), asked);
  let least: number | bigint = Number.POSITIVE_INFINITY;
  let first = 0;
  let last = -1;
  for (let size = 0; size < list.sizeCount; size++) {
    const away = distance(size);
    if (away > least) continue;
    if (away < least) first = size;
    last = size;
    least = away;
  }
  const spans: Span[] = [];
  for (let size = first; size <= last; size++) if (distance(size) <= least) spans.push(spanOf(list, size));
  return spans;
}

/** Among rows of one size, the first whose rate is not below `rate`; `end` if there is none. */
export function firstRowFrom(list: ModeList, start: number, end: number, rate: Rate): number {
  let low = start;
  for (let high = end; low < high; ) {
    const row = (low + high) >>> 1;
    if (compareFractions(list.numerator(row), list.denominator(row), rate.numerator, rate.denominator) < 0)
      low = row + 1;
    else high = row;
  }
  return low;
}
