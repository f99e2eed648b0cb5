/** How good a stream in one mode looks on a client's screen. */
import type { Timing } from '../modes/mode.ts';
import { hertz, meetsRate } from '../modes/rate.ts';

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

/** fill² x sharpness: the part of the score that the size decides, and so the most that the size can score. */
export function sizeScore(width: number, height: number, client: Timing): number {
  const filled = fill(width, height, client);
  return filled * filled * sharpness(width, height, client);
}

/** The tiny addend rounds up an exact half that a double holds just below. */
export function thousandths(score: number): number {
  return (1000 * score + 0.5 + 1e-10) | 0;
}

export function fitOf({ width, height, refreshRate }: Timing, client: Timing): Fit {
  const hz = hertz(refreshRate);
  return {
    score: thousandths(sizeScore(width, height, client) * smoothness(hz, client)) / 1000,
    fill: fill(width, height, client),
    sharpness: sharpness(width, height, client),
    smoothness: smoothness(hz, client),
  };
}
