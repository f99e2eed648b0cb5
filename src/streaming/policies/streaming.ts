/** The mode that looks best on the client's screen: the highest score of fit.ts. */

import type { Timing } from '../../modes/mode.ts';
import { compareRateDistances, hertz, RATE_SLACK } from '../../modes/rate.ts';
import { sizeScore, smoothness, thousandths } from '../fit.ts';
import { comparePixels, type Ranking } from './ranked.ts';

function hasClientSize(timing: Timing, client: Timing): boolean {
  return timing.width === client.width && timing.height === client.height;
}

/** Such a rate is thinned to the client's without judder. */
function isWholeMultiple(timing: Timing, client: Timing): boolean {
  const ratio = hertz(timing.refreshRate) / hertz(client.refreshRate);
  return ratio / Math.floor(ratio) <= 1 + RATE_SLACK || ratio / Math.ceil(ratio) >= 1 - RATE_SLACK;
}

export const streaming: Ranking = {
  sizeCost: (width, height, client) => 1000 - thousandths(sizeScore(width, height, client)),
  cost: (list, row, client) =>
    1000 - thousandths(sizeScore(list.width(row), list.height(row), client) * smoothness(list.hertz(row), client)),
  breakTie: (a, b, client) =>
    smoothness(hertz(b.refreshRate), client) - smoothness(hertz(a.refreshRate), client) ||
    // Rounding lets a size one pixel short score 1.000 too. With its fewer pixels it would beat the exact one.
    Number(hasClientSize(b, client)) - Number(hasClientSize(a, client)) ||
    comparePixels(a, b) ||
    Number(isWholeMultiple(b, client)) - Number(isWholeMultiple(a, client)) ||
    compareRateDistances(a.refreshRate, b.refreshRate, client.refreshRate),
};
