/** VESA Coordinated Video Timings 1.2, with reduced blanking version 2: the one formula that keeps any width. */
import type { Timing } from '../modes/mode.ts';
import { hertz, reducedRate } from '../modes/rate.ts';

/** One direction of a signal, in pixels or lines, in the order in which its parts are sent. */
export interface Axis {
  readonly active: number;
  readonly frontPorch: number;
  readonly sync: number;
  readonly backPorch: number;
  readonly syncPositive: boolean;
}

/** A progressive video signal. */
export interface Signal {
  readonly pixelClockKhz: number;
  readonly across: Axis;
  readonly down: Axis;
}

const MIN_VERTICAL_BLANK_US = 460;
const ACROSS = { frontPorch: 8, sync: 32, backPorch: 40, syncPositive: true };
const DOWN = { sync: 8, backPorch: 6, syncPositive: false };

/** Linux and X count in 16 bits. */
const MAX_TOTAL = 65_535;
/** A clock has whole steps, so a signal misses its rate by a little. It may miss by this much. */
const RATE_TOLERANCE_HZ = 0.05;

export function blankOf({ frontPorch, sync, backPorch }: Axis): number {
  return frontPorch + sync + backPorch;
}

export function totalOf(axis: Axis): number {
  return axis.active + blankOf(axis);
}

export function hertzOf({ pixelClockKhz, across, down }: Signal): number {
  return (pixelClockKhz * 1000) / (totalOf(across) * totalOf(down));
}

/** The mode that a host lists for the signal. */
export function timingOf({ pixelClockKhz, across, down }: Signal): Timing {
  const refreshRate = reducedRate(pixelClockKhz * 1000, totalOf(across) * totalOf(down));
  return { width: across.active, height: down.active, refreshRate };
}

/** The clock is rounded down to whole kilohertz, as the standard says, and then to the nearest step. */
export function cvtSignal({ width, height, refreshRate }: Timing, clockStepKhz = 1): Signal {
  const lineUs = (1e6 / hertz(refreshRate) - MIN_VERTICAL_BLANK_US) / height;
  const blankLines = Math.floor(MIN_VERTICAL_BLANK_US / lineUs) + 1;
  const across = { active: width, ...ACROSS };
  const down = { active: height, frontPorch: Math.max(1, blankLines - DOWN.sync - DOWN.backPorch), ...DOWN };
  const khz = Math.floor((refreshRate.numerator * totalOf(across) * totalOf(down)) / (refreshRate.denominator * 1000));
  return { pixelClockKhz: Math.round(khz / clockStepKhz) * clockStepKhz, across, down };
}

/** The pixel clocks that a kind of file can state. */
export interface Clocks {
  readonly stepKhz: number;
  readonly maxKhz: number;
}

/** Why no signal with such a clock gives the mode, in words that follow "Left out, as". */
export function whyNoSignal(mode: Timing, { stepKhz, maxKhz }: Clocks): string | undefined {
  const hz = hertz(mode.refreshRate);
  if (1e6 / hz <= MIN_VERTICAL_BLANK_US)
    return `a frame must last over CVT's ${MIN_VERTICAL_BLANK_US} microseconds of blanking`;
  const signal = cvtSignal(mode, stepKhz);
  if (Math.max(totalOf(signal.across), totalOf(signal.down)) > MAX_TOTAL) {
    return `a side with its blanking ends at ${MAX_TOTAL} pixels`;
  }
  if (signal.pixelClockKhz > maxKhz) return `the pixel clock ends at ${Math.floor(maxKhz / 1000)} MHz`;
  const isNear = signal.pixelClockKhz > 0 && Math.abs(hertzOf(signal) - hz) <= RATE_TOLERANCE_HZ;
  return isNear
    ? undefined
    : `a clock in steps of ${stepKhz} kHz cannot come within ${RATE_TOLERANCE_HZ} Hz of the rate`;
}
