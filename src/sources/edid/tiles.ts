import type { Warn } from '../warnings.ts';
import { field } from './fields.ts';

/** DisplayID's tiled display topology. Counts and sizes are less 1, and byte 3 has the counts' top two bits. */
export function warnOfTiles(payload: Buffer, warn: Warn): void {
  const [low, high] = [field(payload, 1), field(payload, 3)];
  const across = (((high >> 6) << 4) | (low >> 4)) + 1;
  const down = ((high & 0x30) | (low & 0x0f)) + 1;
  if (across * down === 1) return;
  const [width, height] = [field(payload, 4, 2) + 1, field(payload, 6, 2) + 1];
  const whole = `${across * width}x${down * height}, in ${across * down} tiles of ${width}x${height}`;
  warn(`The display is tiled: ${whole}. This EDID is one tile's; modematch capture gives the joined modes.`);
}
