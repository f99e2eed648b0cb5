/** A monitor's own EDID, made ready for more timings. */
import { DESCRIPTOR_BYTES } from '../../sources/edid/base-block.ts';
import { EXTENSION_TAGS, splitBlocks } from '../../sources/edid/blocks.ts';
import { field } from '../../sources/edid/fields.ts';
import { HEADER, patched } from './bytes.ts';
import { type ImageSize, signalIn } from './detailed-timing.ts';
import { BLOCK_MAP_TAG, type Monitor } from './layout.ts';
import { declaresHdr, isHdmi } from './stated-limits.ts';

const FIRST_DESCRIPTOR_AT = 54;

/** HDMI 2.1, section 10.3.6: it is the first data block of the first extension. */
function hasCountOverride(first: Buffer | undefined): boolean {
  if (first?.[0] !== EXTENSION_TAGS.cta || field(first, 2) < 7) return false;
  return field(first, 4) >> 5 === 7 && (field(first, 4) & 0x1f) >= 2 && first[5] === 0x78;
}

function indexOf([first]: readonly Buffer[]): Monitor['index'] {
  if (first?.[0] === BLOCK_MAP_TAG) return 'block map';
  return hasCountOverride(first) ? 'count override' : undefined;
}

/** VESA E-EDID 1.4, section 3.6.2: in centimetres. One figure alone is an aspect ratio. */
function imageSizeIn(base: Buffer): ImageSize {
  const [width, height] = [field(base, 21), field(base, 22)];
  return width > 0 && height > 0 ? [width * 10, height * 10] : [0, 0];
}

/** Takes the blocks that an import takes, and leaves the warnings to it. */
export function postedMonitor(bytes: Buffer): Monitor {
  const { base, extensions } = splitBlocks(bytes, () => {});
  const index = indexOf(extensions);
  return {
    base: patched(base, 0, HEADER),
    extensions: index === 'block map' ? extensions.slice(1) : extensions,
    index,
    freeSlots: 0,
    preferred: signalIn(base.subarray(FIRST_DESCRIPTOR_AT, FIRST_DESCRIPTOR_AT + DESCRIPTOR_BYTES)),
    imageSize: imageSizeIn(base),
    hdr: declaresHdr(extensions),
    hdmi: isHdmi(extensions),
  };
}
