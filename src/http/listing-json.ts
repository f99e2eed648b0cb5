/** Writes `{ count, modes }` straight into bytes. A list runs to hundreds of modes, and no object is made for any. */
import type { Listing } from '../display/display-mode-list.ts';

export function listingJson({ list, format, variants, count }: Listing, withStereo: boolean): Buffer {
  const modes: string[] = [];
  list.visit(variants, format, (row, variant) => {
    const { stereo, ...legacy } = list.mode(row, variant, format);
    modes.push(JSON.stringify(withStereo ? { ...legacy, stereo } : legacy));
  });
  return Buffer.from(`{"count":${count},"modes":[${modes.join()}]}`);
}
