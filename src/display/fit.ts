/** How good a stream in one mode looks on a client's screen. */
import type { Timing } from './mode.ts';
import type { ModeList } from './mode-list.ts';
import { hertz, meetsRate } from './rate.ts';

export interface Fit {
  /** fill² x sharpness x smoothness, rounded to three decimals. */
  readonly score: number;
  /** The share of the screen without bars. */
  readonly fill: number;
  /** Below 1 when the picture must be enlarged. */
  readonly sharpness: number;
  /** Below 1 when the mode has fewer frames than the screen. */
  readonly smoothness: number;
}

// With s = min(W/w, H/h), fill = w h s² / (W H) is the narrower aspect ratio over the wider.
function fill(width: number, height: number, client: Timing): number {
  const a = width * client.height;
  const b = height * client.width;
  return a < b ? a / b : b / a;
}

// min(1, 1/s)
function sharpness(width: number, height: number, client: Timing): number {
  return width >= client.width || height >= client.height ? 1 : Math.max(width / client.width, height / client.height);
}

export function smoothness(hz: number, client: Timing): number {
  const clientHz = hertz(client.refreshRate);
  return meetsRate(hz, clientHz) ? 1 : hz / clientHz;
}

/** The score, in whole thousandths. The tiny addend rounds up an exact half that a double holds just below. */
export function scoreInThousandths(width: number, height: number, hz: number, client: Timing): number {
  const filled = fill(width, height, client);
  return (1000 * filled * filled * sharpness(width, height, client) * smoothness(hz, client) + 0.5 + 1e-10) | 0;
}

export function fitOf({ width, height, refreshRate }: Timing, client: Timing): Fit {
  const hz = hertz(refreshRate);
  return {
    score: scoreInThousandths(width, height, hz, client) / 1000,
    fill: fill(width, height, client),
    sharpness: sharpness(width, height, client),
    smoothness: smoothness(hz, client),
  };
}

/** Each size of a list with its highest rate, as triples of width, height and hertz, widest first. */
export function peaksOf(list: ModeList): Float64Array {
  const peaks: number[] = [];
  for (let row = list.rowCount - 1; row >= 0; row--) {
    const isPeak = row === list.rowCount - 1 || !list.sameSize(row, row + 1);
    if (isPeak) peaks.push(list.width(row), list.height(row), list.hertz(row));
  }
  return Float64Array.from(peaks);
}

/** A score that no mode of the list exceeds, whatever the policy and options. */
export function scoreCeiling(peaks: Float64Array, client: Timing): number {
  let best = 0;
  for (let at = 0; at < peaks.length; at += 3) {
    const score = scoreInThousandths(peaks[at] as number, peaks[at + 1] as number, peaks[at + 2] as number, client);
    if (score > best) best = score;
  }
  return best / 1000;
}
