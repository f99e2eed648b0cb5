/** The mode that serves the client best: the highest worth of fit.ts. */
import { compareTimings, type Timing } from '../../modes/mode.ts';
import { bestWorthWithin, worthAt } from '../fit.ts';
import type { Ranking } from './ranking.ts';

function isOther(timing: Timing, client: Timing): number {
  return Number(compareTimings(timing, client) !== 0);
}

export const streaming: Ranking = {
  merit: worthAt,
  bestWithin: bestWorthWithin,
  // Two rates can be nearer than a double tells, and the client's own must still win.
  breakTie: (a, b, client) => isOther(a, client) - isOther(b, client),
};
