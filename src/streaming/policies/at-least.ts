/** What a swap chain does on entering full screen: the least mode that meets or exceeds the request. */
import { compareRateDistances, hertz, meetsRate } from '../../modes/rate.ts';
import { comparePixels, type Ranking } from './ranked.ts';

export const atLeast: Ranking = {
  sizeCost: (width, height, target) => (width >= target.width && height >= target.height ? width * height : undefined),
  cost: (list, row, target) =>
    meetsRate(list.hertz(row), hertz(target.refreshRate)) ? list.width(row) * list.height(row) : undefined,
  breakTie: (a, b, target) =>
    comparePixels(a, b) || compareRateDistances(a.refreshRate, b.refreshRate, target.refreshRate),
};
