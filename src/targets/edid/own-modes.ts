/** Chooses the modes of an output that a fresh EDID lists, where it has more than fit. */
import type { Timing } from '../../modes/mode.ts';
import { hertz } from '../../modes/rate.ts';
import type { Warn } from '../../sources/warnings.ts';
import { leftOut } from '../../streaming/advice/rules.ts';

/** Whatever their clocks, this many fit and leave room for new ones. */
const MAX_OWN_MODES = 56;

/** Keeps each size's highest rate from the largest size down, then each one's second rate, and so on. */
export function modesThatFit(all: readonly Timing[], warn: Warn): Timing[] {
  const ratesSeen = new Map<string, number>();
  const ranked = all
    .toSorted((a, b) => hertz(b.refreshRate) - hertz(a.refreshRate))
    .map((mode) => {
      const size = `${mode.width}x${mode.height}`;
      const rank = ratesSeen.get(size) ?? 0;
      ratesSeen.set(size, rank + 1);
      return { mode, rank, pixels: mode.width * mode.height };
    })
    .sort((a, b) => a.rank - b.rank || b.pixels - a.pixels);
  const modes = ranked.map(({ mode }) => mode);
  const dropped = modes.splice(MAX_OWN_MODES);
  if (dropped.length > 0) warn(leftOut(dropped, `a fresh EDID takes ${MAX_OWN_MODES} of the output's modes`));
  return modes;
}
