/** A new mode as xrandr takes it. */
import type { Timing } from '../modes/mode.ts';
import { type Axis, cvtSignal, timingOf, totalOf, whyNoSignal } from './cvt.ts';

/** RandR counts hertz in 32 bits. */
const CLOCKS = { stepKhz: 1, maxKhz: Math.floor(2 ** 32 / 1000) };

export const MODELINE_RULES = {
  yields: (mode: Timing) => [timingOf(cvtSignal(mode))],
  refuses: (mode: Timing) => whyNoSignal(mode, CLOCKS),
};

function axisFigures(axis: Axis): number[] {
  const syncStart = axis.active + axis.frontPorch;
  return [axis.active, syncStart, syncStart + axis.sync, totalOf(axis)];
}

/** The arguments of --newmode that follow the name. */
export function modeline(mode: Timing): string[] {
  const { pixelClockKhz, across, down } = cvtSignal(mode);
  const figures = [(pixelClockKhz / 1000).toFixed(3), ...axisFigures(across), ...axisFigures(down)];
  return [...figures.map(String), '+hsync', '-vsync'];
}
