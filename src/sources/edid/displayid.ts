/** A DisplayID section inside an EDID extension: VESA DisplayID 1.3 and 2.0, sections 2 and 3. */
import type { Warn } from '../warnings.ts';
import { readDataBlocks } from './cta.ts';
import * as descriptors from './displayid-timings.ts';
import { DMT_TIMINGS } from './dmt-table.ts';
import { field, records, setBits } from './fields.ts';
import type { EdidTiming, Findings } from './timing.ts';
import { vicTimings } from './vics.ts';

/** The tags of the two versions do not overlap, and monitors mix them. */
const TAGS = {
  typeI: 0x03,
  typeII: 0x04,
  typeIII: 0x05,
  typeIV: 0x06,
  dmtBitmap: 0x07,
  vicBitmap: 0x08,
  typeV: 0x11,
  tiles: 0x12,
  typeVI: 0x13,
  typeVII: 0x22,
  typeVIII: 0x23,
  typeIX: 0x24,
  tilesV2: 0x28,
  typeX: 0x2a,
  cta: 0x81,
} as const;

const HEADER_BYTES = 3;
/** In the fourth byte of a detailed timing. */
const PREFERRED = 0x80;

function addDetailed(
  list: readonly Buffer[],
  read: (descriptor: Buffer) => EdidTiming | undefined,
  preferredBit: number,
  found: Findings,
): void {
  found.detailed.push(...list.map(read));
  found.preferred.push(...list.filter((descriptor) => field(descriptor, 3) & preferredBit).map(read));
}

function readDataBlock(tag: number, flags: number, payload: Buffer, found: Findings): void {
  switch (tag) {
    case TAGS.typeI:
      addDetailed(records(payload, 20), descriptors.typeITiming, PREFERRED, found);
      break;
    case TAGS.typeII:
      addDetailed(records(payload, 11), descriptors.typeIITiming, PREFERRED, found);
      break;
    case TAGS.typeIII:
      found.timings.push(...records(payload, 3).map(descriptors.typeIIITiming));
      break;
    case TAGS.typeIV:
      found.timings.push(...descriptors.codedTimings(flags, payload, 1));
      break;
    case TAGS.dmtBitmap:
      found.timings.push(...setBits(payload.subarray(0, 10), 'lowest').map((bit) => DMT_TIMINGS.get(bit + 1)));
      break;
    case TAGS.vicBitmap:
      found.timings.push(...setBits(payload.subarray(0, 8), 'lowest').flatMap((bit) => vicTimings(bit + 1)));
      break;
    case TAGS.typeV:
      found.timings.push(...records(payload, 7).flatMap(descriptors.typeVTimings));
      break;
    case TAGS.typeVI:
      found.detailed.push(...descriptors.typeVITimings(payload));
      break;
    case TAGS.typeVII: {
      // From revision 2 of the block on, the same bit stands for YCbCr 4:2:0.
      const preferredBit = (flags & 7) < 2 ? PREFERRED : 0;
      addDetailed(records(payload, 20 + ((flags >> 4) & 7)), descriptors.typeVIITiming, preferredBit, found);
      break;
    }
    case TAGS.typeVIII:
      found.timings.push(...descriptors.codedTimings(flags, payload, flags & 0x08 ? 2 : 1));
      break;
    case TAGS.typeIX:
      found.timings.push(...records(payload, 6).flatMap(descriptors.typeIXTimings));
      break;
    case TAGS.typeX:
      found.timings.push(...descriptors.typeXTimings(flags, payload));
      break;
    case TAGS.tiles:
    case TAGS.tilesV2:
      warnOfTiles(payload, found.warn);
      break;
    case TAGS.cta:
      readDataBlocks(payload, payload.length, found);
      break;
  }
}

/** Each data block has a tag, flags and a length. The section and the extension each end in a checksum. */
export function readDisplayIdBlock(block: Buffer, found: Findings): void {
  const section = block.subarray(5, -2).subarray(0, field(block, 2));
  for (let at = 0; at + HEADER_BYTES <= section.length; ) {
    const [tag, flags, length] = [field(section, at), field(section, at + 1), field(section, at + 2)];
    if (tag === 0 && length === 0) break;
    const next = at + HEADER_BYTES + length;
    if (next > section.length) {
      found.warn('A DisplayID data block runs past the end of its section and is ignored. Modes may be missing.');
      break;
    }
    readDataBlock(tag, flags, section.subarray(at + HEADER_BYTES, next), found);
    at = next;
  }
}

/** DisplayID's tiled display topology. Counts and sizes are less 1, and byte 3 has the counts' top two bits. */
function warnOfTiles(payload: Buffer, warn: Warn): void {
  const [low, high] = [field(payload, 1), field(payload, 3)];
  const across = (((high >> 6) << 4) | (low >> 4)) + 1;
  const down = ((high & 0x30) | (low & 0x0f)) + 1;
  if (across * down === 1) return;
  const [width, height] = [field(payload, 4, 2) + 1, field(payload, 6, 2) + 1];
  const whole = `${across * width}x${down * height}, in ${across * down} tiles of ${width}x${height}`;
  warn(`The display is tiled: ${whole}. This EDID is one tile's; modematch capture gives the joined modes.`);
}
