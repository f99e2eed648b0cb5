/** How good a stream in one mode looks on a client's screen, and what it costs. docs/streaming.md has the rule. */
import { type Bounds, spans } from '../modes/bounds.ts';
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
  /** The mean error of a frame's step, in frames. 0 for whole multiples. */
  readonly judder: number;
  /** The host's work, beside what the client can show. At least 1. */
  readonly load: number;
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

function smoothness(hz: number, client: Timing): number {
  const clientHz = hertz(client.refreshRate);
  return meetsRate(hz, clientHz) ? 1 : hz / clientHz;
}

function judder(hz: number, client: Timing): number {
  const clientHz = hertz(client.refreshRate);
  const ratio = hz > clientHz ? hz / clientHz : clientHz / hz;
  const fraction = ratio - Math.floor(ratio);
  return (2 * fraction * (1 - fraction)) / ratio;
}

function load(width: number, height: number, hz: number, client: Timing): number {
  return Math.max(1, (width * height) / (client.width * client.height)) * Math.max(1, hz / hertz(client.refreshRate));
}

/** The tiny addend rounds up an exact half that a double holds just below. */
function score(filled: number, sharp: number, smooth: number): number {
  return ((1000 * (filled * filled * sharp * smooth) + 0.5 + 1e-10) | 0) / 1000;
}

/** The weights are a judgement, fitted to about 30 public reports. */
function cost(juddering: number, loaded: number, isScaled: boolean): number {
  return juddering / 5 + Math.log2(loaded) / 40 + (isScaled ? 0.01 : 0);
}

/** At any one size, no rate scores more than the client's own. */
export function scoreAt(width: number, height: number, hz: number, client: Timing): number {
  return score(fill(width, height, client), sharpness(width, height, client), smoothness(hz, client));
}

/** What the score does not see: judder, wasted work and scaling. At any one size, the client's own rate costs least. */
export function costAt(width: number, height: number, hz: number, client: Timing): number {
  return cost(judder(hz, client), load(width, height, hz, client), width !== client.width || height !== client.height);
}

/** What `streaming` ranks by: 1 for the client's own mode, and less for any other. */
export function worthAt(width: number, height: number, hz: number, client: Timing): number {
  return scoreAt(width, height, hz, client) / (1 + costAt(width, height, hz, client));
}

export function worthOf({ width, height, refreshRate }: Timing, client: Timing): number {
  return worthAt(width, height, hertz(refreshRate), client);
}

export function fitOf({ width, height, refreshRate }: Timing, client: Timing): Fit {
  const hz = hertz(refreshRate);
  return {
    score: scoreAt(width, height, hz, client),
    fill: fill(width, height, client),
    sharpness: sharpness(width, height, client),
    smoothness: smoothness(hz, client),
    judder: judder(hz, client),
    load: load(width, height, hz, client),
  };
}

/** The most that a timing within these bounds can score. */
export function bestScoreWithin({ aspect, width, height, hz }: Bounds, client: Timing): number {
  const clientAspect = client.width / client.height;
  // A hair more, since this way to the fill rounds otherwise than a timing's own.
  const filled = Math.min(1, (1 + 1e-9) * Math.min(aspect.max / clientAspect, clientAspect / aspect.min));
  return score(filled, sharpness(width.max, height.max, client), smoothness(hz.max, client));
}

/** The most that a timing within these bounds can be worth. */
export function bestWorthWithin(bounds: Bounds, client: Timing): number {
  const { width, height, hz } = bounds;
  const isScaled = !(spans(width, client.width) && spans(height, client.height));
  return bestScoreWithin(bounds, client) / (1 + cost(0, load(width.min, height.min, hz.min, client), isScaled));
}
