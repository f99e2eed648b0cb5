/** What a swap chain does on entering full screen: the least mode that meets or exceeds the request. */
import type { Timing } from '../../modes/mode.ts';
import { compareFractions, compareRateDistances, hertz, meetsRate } from '../../modes/rate.ts';
import type { Ranking } from './ranking.ts';

function covers(width: number, height: number, hz: number, target: Timing): boolean {
  return width >= target.width && height >= target.height && meetsRate(hz, hertz(target.refreshRate));
}

function comparePixels(a: Timing, b: Timing): number {
  // a.width * a.height < b.width * b.height, put as fractions so that it stays exact above 53 bits.
  return compareFractions(a.width, b.height, b.width, a.height);
}

export const atLeast: Ranking = {
  merit: (width, height, hz, target) => (covers(width, height, hz, target) ? -width * height : undefined),
  bestWithin: ({ width, height, hz }, target) =>
    covers(width.max, height.max, hz.max, target) ? -width.min * height.min : undefined,
  breakTie: (a, b, target) =>
    comparePixels(a, b) || compareRateDistances(a.refreshRate, b.refreshRate, target.refreshRate),
  winsTies(best, { hz }, target) {
    const targetHz = hertz(target.refreshRate);
    const isFarther =
      Math.max(hz.min - targetHz, targetHz - hz.max) > Math.abs(hertz(best.refreshRate) - targetHz) + 1e-12 * hz.max;
    // Only up to 53 bits does an equal merit mean equal pixels.
    return isFarther && best.width * best.height <= Number.MAX_SAFE_INTEGER;
  },
};
