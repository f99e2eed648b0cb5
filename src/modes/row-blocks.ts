/**
 * An index for a list of many thousand timings: its rows in blocks of like shape, so that a ranking reads only the
 * blocks that could win. A list without one gives the same answers, from a scan.
 */
import { type Bounds, emptyBounds, include, shapeOf } from './bounds.ts';
import type { ModeList } from './mode-list.ts';

export interface RowBlock {
  readonly rows: Uint32Array;
  readonly bounds: Bounds;
}

/** A shorter list is scanned as quickly. */
export const LONG_LIST_ROWS = 1024;

/** Room for a row's number beside a shape's, in one UINT: four times the rows that a profile's list may have. */
const ROW_BITS = 18;

const blocksByList = new WeakMap<ModeList, readonly RowBlock[]>();

export function rowBlocksOf(list: ModeList): readonly RowBlock[] | undefined {
  return list.rowCount < LONG_LIST_ROWS ? undefined : blocksByList.get(list);
}

/** Takes some milliseconds for the longest list, and does nothing for a short one. */
export function indexLongList(list: ModeList): void {
  if (list.rowCount < LONG_LIST_ROWS || list.rowCount > 2 ** ROW_BITS || blocksByList.has(list)) return;
  const byShape = new Uint32Array(list.rowCount)
    .map((_, row) => (shapeOf(list.width(row), list.height(row)) << ROW_BITS) | row)
    .sort()
    .map((key) => key % 2 ** ROW_BITS);
  // As many blocks as a block has rows, which makes the two parts of a search about as long.
  const length = Math.ceil(Math.sqrt(list.rowCount));
  const blocks: RowBlock[] = [];
  for (let start = 0; start < byShape.length; start += length) {
    const [rows, bounds] = [byShape.subarray(start, start + length), emptyBounds()];
    for (const row of rows) include(bounds, list.width(row), list.height(row), list.hertz(row));
    blocks.push({ rows, bounds });
  }
  blocksByList.set(list, blocks);
}
