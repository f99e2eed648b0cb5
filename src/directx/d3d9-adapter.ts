/** How Direct3D 9 sees an output: its formats, and its modes in whole hertz. */
import type { D3d9DisplayFormat, D3d9Format } from '../modes/d3d9-formats.ts';
import { formatBit, formatBits, SDR_FORMATS } from '../modes/formats.ts';
import type { ModeList } from '../modes/mode-list.ts';
import type { Rate } from '../modes/rate.ts';
import { INTERLACED, MONO } from '../modes/variants.ts';

/** What Direct3D 9 calls an adapter: an output on the desktop. */
export interface D3d9Adapter {
  readonly list: ModeList;
  readonly available: boolean;
  readonly d3d9Formats?: readonly D3d9DisplayFormat[];
}

/** D3DDISPLAYMODE. */
export interface D3d9Mode {
  readonly width: number;
  readonly height: number;
  readonly refreshRate: number;
  readonly format: D3d9DisplayFormat;
}

/** The formats that may answer for each allowed one, nearest first: alpha is ignored, and 555 equals 565. */
const EQUIVALENTS: Partial<Record<D3d9Format, readonly D3d9DisplayFormat[]>> = {
  D3DFMT_A8R8G8B8: ['D3DFMT_A8R8G8B8', 'D3DFMT_X8R8G8B8'],
  D3DFMT_X8R8G8B8: ['D3DFMT_X8R8G8B8', 'D3DFMT_A8R8G8B8'],
  D3DFMT_R5G6B5: ['D3DFMT_R5G6B5', 'D3DFMT_X1R5G5B5', 'D3DFMT_A1R5G5B5'],
  D3DFMT_X1R5G5B5: ['D3DFMT_X1R5G5B5', 'D3DFMT_A1R5G5B5', 'D3DFMT_R5G6B5'],
  D3DFMT_A1R5G5B5: ['D3DFMT_A1R5G5B5', 'D3DFMT_X1R5G5B5', 'D3DFMT_R5G6B5'],
  D3DFMT_A2R10G10B10: ['D3DFMT_A2R10G10B10'],
};

export function d3d9FormatsOf({ list, d3d9Formats }: D3d9Adapter): readonly D3d9DisplayFormat[] {
  const tenBit = list.has('DXGI_FORMAT_R10G10B10A2_UNORM') ? (['D3DFMT_A2R10G10B10'] as const) : [];
  return d3d9Formats ?? ['D3DFMT_X8R8G8B8', 'D3DFMT_R5G6B5', ...tenBit];
}

/** The nearest whole N, except that within 0.01 Hz of N x 1000/1001 it is N - 1: Windows shows 59.94 as 59. */
export function wholeHertz({ numerator, denominator }: Rate): number {
  const nearest = Math.round(numerator / denominator);
  // |n/d - 1000 N/1001| <= 1/100, in whole numbers. Below 11 Hz a whole rate would be its own twin.
  const isTwin = 100 * Math.abs(1001 * numerator - 1000 * nearest * denominator) <= 1001 * denominator;
  return isTwin && nearest > 10 ? nearest - 1 : nearest;
}

export function versionOf(adapter: D3d9Adapter, asked: D3d9Format): D3d9DisplayFormat | undefined {
  const formats = d3d9FormatsOf(adapter);
  return EQUIVALENTS[asked]?.find((format) => formats.includes(format));
}

/** Reads like an array of modes, but spells out only those that are asked for. */
export interface D3d9Modes {
  readonly length: number;
  slice(start?: number, end?: number): D3d9Mode[];
}

/** One row for each distinct size and whole rate, in ascending order. */
function rowsIn(list: ModeList, format: D3d9DisplayFormat): Uint32Array {
  // The DXGI formats of the same depth supply the modes; all formats do if the output has none of those.
  const sameDepth =
    format === 'D3DFMT_A2R10G10B10' ? formatBit('DXGI_FORMAT_R10G10B10A2_UNORM') : formatBits(SDR_FORMATS);
  const hasDepth = list.offers.some((offer) => offer.formatBits & sameDepth);
  const rows: number[] = [];
  list.visitRuns(MONO & ~INTERLACED, undefined, (row) => {
    if (!hasDepth || list.offer(row).formatBits & sameDepth) rows.push(row);
  });
  // Whole rates can change places: 59.9 reads 60, and 59.94 reads 59.
  const order = (a: number, b: number): number =>
    list.sameSize(a, b) ? wholeHertz(list.rate(a)) - wholeHertz(list.rate(b)) : a - b;
  return new Uint32Array(rows.sort(order).filter((row, at) => at === 0 || order(rows[at - 1] as number, row) !== 0));
}

export function modesIn(list: ModeList, format: D3d9DisplayFormat): D3d9Modes {
  const rows = rowsIn(list, format);
  const modeAt = (row: number): D3d9Mode => ({ ...list.timing(row), refreshRate: wholeHertz(list.rate(row)), format });
  return { length: rows.length, slice: (start, end) => Array.from(rows.subarray(start, end), modeAt) };
}
