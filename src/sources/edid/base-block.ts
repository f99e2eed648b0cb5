/** VESA E-EDID 1.4: the base block, and the descriptors that extensions borrow from it. */
import { DMT_ID_BY_CODE, DMT_TIMINGS } from './dmt-table.ts';
import { ESTABLISHED_I_AND_II, ESTABLISHED_III } from './established-table.ts';
import { field, records, setBits } from './fields.ts';
import { type EdidTiming, type Findings, nominalTiming, rasterTiming } from './timing.ts';

export const DESCRIPTOR_BYTES = 18;

/** Below this, a descriptor is padding or damage: no display is that slow. */
const MIN_PIXEL_CLOCK_KHZ = 10_000;

/** Width over height, by the two bits that code it. */
const STANDARD_ASPECTS = [16 / 10, 4 / 3, 5 / 4, 16 / 9];
const CVT_ASPECTS = [4 / 3, 16 / 9, 16 / 10, 15 / 9];
/** From bit 4 down; the last is with reduced blanking. */
const CVT_RATES = [50, 60, 75, 85, 60];

/** Section 3.9. A code outside DMT takes a formula, which came with EDID 1.2. Until 1.3, 16:10's code meant 1:1. */
export function standardTiming(code: Buffer, revision = 4): EdidTiming | undefined {
  const [size, shape] = [field(code, 0), field(code, 1)];
  if (size <= 1) return undefined;
  const dmtId = DMT_ID_BY_CODE[(size << 8) | shape];
  if (dmtId !== undefined) return DMT_TIMINGS.get(dmtId);
  if (revision < 2) return undefined;
  const width = (size + 31) * 8;
  const aspect = shape >> 6 === 0 && revision < 3 ? 1 : (STANDARD_ASPECTS[shape >> 6] as number);
  return nominalTiming(width, Math.floor(width / aspect), (shape & 0x3f) + 60);
}

/** Section 3.10.3.8. */
export function cvtTimings(code: Buffer): EdidTiming[] {
  const [shape, rates] = [field(code, 1), field(code, 2)];
  const height = (field(code, 0) + ((shape >> 4) << 8) + 1) * 2;
  const width = Math.floor((height * (CVT_ASPECTS[(shape >> 2) & 3] as number)) / 8) * 8;
  return CVT_RATES.filter((_, bit) => width > 0 && rates & (0x10 >> bit)).map((hz) => nominalTiming(width, height, hz));
}

/** Section 3.10.2. Borders lie within the blanking. */
export function detailedTiming(descriptor: Buffer): EdidTiming | undefined {
  const clockKhz = field(descriptor, 0, 2) * 10;
  if (clockKhz < MIN_PIXEL_CLOCK_KHZ) return undefined;
  const axis = (at: number): [active: number, total: number] => {
    const active = field(descriptor, at) + ((field(descriptor, at + 2) >> 4) << 8);
    return [active, active + field(descriptor, at + 1) + ((field(descriptor, at + 2) & 0x0f) << 8)];
  };
  const [[width, totalWidth], [lines, totalLines]] = [axis(2), axis(5)];
  if (!(field(descriptor, 17) & 0x80)) return rasterTiming([width, lines, clockKhz, totalWidth, totalLines]);
  // The lines are those of one field, and each field has half a line more: but for VIC 39, with 1250 in a frame.
  const isVic39 = clockKhz === 72_000 && totalWidth === 2304 && totalLines === 625;
  // Only damaged descriptors have both fields and borders. There the borders are left out, to agree with edid-decode.
  const fieldLines = Math.max(0, totalLines - 2 * field(descriptor, 16));
  return rasterTiming([width, lines * 2, clockKhz, totalWidth, fieldLines * 2 + (isVic39 ? 0 : 1), 'interlaced']);
}

/** Sections 3.10.2 and 3.10.3: a detailed timing, or a display descriptor. Serial numbers are never read. */
export function readDescriptor(descriptor: Buffer, found: Findings, revision = 4): void {
  if (field(descriptor, 0, 2) !== 0) {
    const timing = detailedTiming(descriptor);
    if (timing && field(descriptor, 15, 3) === 0xffffff) {
      found.warn(`The timing of ${timing.width}x${timing.height} runs into erased bytes and is probably not real.`);
    }
    found.detailed.push(timing);
    return;
  }
  switch (descriptor[3]) {
    case 0xf7:
      found.timings.push(...setBits(descriptor.subarray(6, 12), 'highest').map((bit) => ESTABLISHED_III[bit]));
      break;
    case 0xf8:
      found.timings.push(...records(descriptor.subarray(6), 3).flatMap(cvtTimings));
      break;
    case 0xfa:
      found.timings.push(...records(descriptor.subarray(5, 17), 2).map((code) => standardTiming(code, revision)));
      break;
    case 0xfc:
      found.name ??= /^[ -~]*/.exec(descriptor.toString('latin1', 5))?.[0];
      break;
  }
}

/** Section 3.6.1: from EDID 1.4 on, a digital input states its depth, where 3 to 6 stand for 10 to 16 bits. */
function hasDeepColour(base: Buffer): boolean {
  const input = field(base, 20);
  const depth = (input >> 4) & 7;
  return field(base, 19) >= 4 && input >= 0x80 && depth >= 3 && depth <= 6;
}

export function readBaseBlock(base: Buffer, found: Findings): void {
  const revision = field(base, 19);
  found.deepColour = hasDeepColour(base);
  found.timings.push(...setBits(base.subarray(35, 38), 'highest').map((bit) => ESTABLISHED_I_AND_II[bit]));
  found.timings.push(...records(base.subarray(38, 54), 2).map((code) => standardTiming(code, revision)));
  for (const each of records(base.subarray(54, 126), DESCRIPTOR_BYTES)) readDescriptor(each, found, revision);
}
