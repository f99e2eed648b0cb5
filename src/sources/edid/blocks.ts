/** Splits a dump into the 128-byte blocks of VESA E-EDID 1.4, section 2.2. */
import { Problem } from '../../problems.ts';
import type { Warn } from '../warnings.ts';
import { field, records } from './fields.ts';

export const BLOCK_BYTES = 128;
/** The base block and 255 extensions. */
export const MAX_EDID_BYTES = 256 * BLOCK_BYTES;

export const EXTENSION_TAGS = { cta: 0x02, videoTiming: 0x10, displayId: 0x70 } as const;

/** Section 3.3. */
const HEADER = Buffer.from('00ffffffffffff00', 'hex');

export const SEVERAL_EDIDS = 'The file holds more than one EDID. Only the first is taken.';

export function cutShort(length: number): Problem {
  const detail = `The EDID is cut short: it has ${length} bytes, and its base block takes ${BLOCK_BYTES}.`;
  return new Problem('unreadable-file', `${detail} Read it from the host again.`);
}

/** Takes a header with up to two wrong bytes, as Linux does. */
export function startsAsEdid(bytes: Buffer): boolean {
  return HEADER.filter((byte, at) => bytes[at] === byte).length >= HEADER.length - 2;
}

/** HDMI 2.1, section 10.3.6: the first data block of the first extension may override the base block's count. */
function announcedExtensions(base: Buffer, first: Buffer | undefined): number {
  const count = field(base, 126);
  if (count === 0 || first?.[0] !== EXTENSION_TAGS.cta || field(first, 1) < 3 || field(first, 2) < 7) return count;
  const overrides = field(first, 4) >> 5 === 7 && (field(first, 4) & 0x1f) >= 2 && first[5] === 0x78;
  return overrides ? Math.max(count, field(first, 6)) : count;
}

function isFiller(block: Buffer): boolean {
  return block.every((byte) => byte === block[0]);
}

/** A dump may repeat its bytes, lack an extension, or go on with padding or another monitor. */
export function splitBlocks(bytes: Buffer, warn: Warn): { base: Buffer; extensions: Buffer[] } {
  const [base, ...rest] = records(bytes.subarray(0, MAX_EDID_BYTES), BLOCK_BYTES);
  if (!base) throw cutShort(bytes.length);
  if (!base.subarray(0, HEADER.length).equals(HEADER)) warn("The EDID's header is damaged. Its modes may be wrong.");

  const announced = announcedExtensions(base, rest[0]);
  const nextMonitor = rest.findIndex((block) => startsAsEdid(block) && !isFiller(block) && !block.equals(base));
  if (nextMonitor >= 0) warn(SEVERAL_EDIDS);
  const own = nextMonitor < 0 ? rest : rest.slice(0, nextMonitor);
  const extensions: Buffer[] = [];
  for (const [index, block] of [base, ...own].entries()) {
    if (index > 0 && [base, ...extensions].some((earlier) => earlier.equals(block))) continue;
    if (index > 0 && isFiller(block)) continue;
    if (index > announced) {
      warn('The bytes after the blocks that the EDID announces are ignored.');
      break;
    }
    if (block.reduce((sum, byte) => sum + byte) % 256 !== 0) {
      warn(`Block ${index} of the EDID has a bad checksum. Its modes may be wrong.`);
    }
    if (index > 0) extensions.push(block);
  }
  if (extensions.length < announced) {
    warn(`The file holds ${extensions.length} of the EDID's ${announced} extension blocks. Modes may be missing.`);
  }
  return { base, extensions };
}
