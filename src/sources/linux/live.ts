/** From an output as a Linux tool's reader gives it to one that can be set. */
import { hertz } from '../../modes/rate.ts';
import type { LiveMode, LiveOutput } from '../system.ts';
import { unheard } from '../warnings.ts';
import { type ListedOutput, storedMode } from './listing.ts';

export function liveOutput(output: ListedOutput): LiveOutput {
  const modes: LiveMode[] = [];
  let current: LiveMode | undefined;
  for (const listed of output.modes) {
    const stored = storedMode(listed, { ...output, sideways: false }, unheard);
    if (stored === undefined) continue;
    const { width, height, refreshRate } = stored;
    const untimed = (listed.rate && hertz(listed.rate) === 0) || undefined;
    modes.push({ width, height, refreshRate, interlaced: listed.interlaced, id: listed.id, untimed });
    if (listed.current) current ??= modes.at(-1);
  }
  const { place, primary, sideways } = output;
  return { ...output, modes, current, place: place && { ...place, primary, sideways } };
}
