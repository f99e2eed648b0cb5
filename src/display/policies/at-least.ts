/** What a swap chain does on entering full screen: the least mode that meets or exceeds the request. */
import { compareRateDistances, hertz, meetsRate } from '../rate.ts';
import { comparePixels, type Ranking } from './ranked.ts';

export const atLeast: Ranking = {
  cost(list, row, target) {
    const width = list.width(row);
    const height = list.height(row);
    const meets = width >= target.width && height >= target.height;
    return meets && meetsRate(list.hertz(row), hertz(target.refreshRate)) ? width * height : undefined;
  },
  breakTie: (a, b, target) =>
    comparePixels(a, b) || compareRateDistances(a.refreshRate, b.refreshRate, target.refreshRate),
};
