/** The timings of VESA DisplayID 1.3, section 4.4, and 2.0, section 4.3. Most fields hold their value less 1. */
import { VIC_BY_HDMI_VIC } from './cta-table.ts';
import { DMT_TIMINGS } from './dmt-table.ts';
import { field, records } from './fields.ts';
import { type EdidTiming, nominalTiming, ntscTwin, rasterTiming } from './timing.ts';
import { vicTimings } from './vics.ts';

/** Width and height of the aspect ratios, by their code. */
const ASPECTS = [
  [1, 1],
  [5, 4],
  [4, 3],
  [15, 9],
  [16, 9],
  [16, 10],
  [64, 27],
  [256, 135],
] as const;

type Axis = readonly [active: number, blank: number];

/** The vertical figures are those of a frame. */
function detailed(clockKhz: number, across: Axis, down: Axis, interlaced: number): EdidTiming | undefined {
  const [[width, blankWidth], [height, blankHeight]] = [across, down];
  const scan = interlaced ? 'interlaced' : undefined;
  return rasterTiming([width, height, clockKhz, width + blankWidth, height + blankHeight, scan]);
}

function twentyByteTiming(descriptor: Buffer, clockUnitKhz: number): EdidTiming | undefined {
  const axis = (at: number): Axis => [field(descriptor, at, 2) + 1, field(descriptor, at + 2, 2) + 1];
  return detailed((field(descriptor, 0, 3) + 1) * clockUnitKhz, axis(4), axis(12), field(descriptor, 3) & 0x10);
}

export function typeITiming(descriptor: Buffer): EdidTiming | undefined {
  return twentyByteTiming(descriptor, 10);
}

export function typeVIITiming(descriptor: Buffer): EdidTiming | undefined {
  return twentyByteTiming(descriptor, 1);
}

/** Widths are in cells of 8 pixels. */
export function typeIITiming(descriptor: Buffer): EdidTiming | undefined {
  const cells = field(descriptor, 4, 2);
  const across: Axis = [((cells & 0x1ff) + 1) * 8, ((cells >> 9) + 1) * 8];
  const down: Axis = [(field(descriptor, 7, 2) & 0xfff) + 1, field(descriptor, 9) + 1];
  return detailed((field(descriptor, 0, 3) + 1) * 10, across, down, field(descriptor, 3) & 0x10);
}

export function typeIIITiming(descriptor: Buffer): EdidTiming | undefined {
  const aspect = ASPECTS[field(descriptor, 0) & 0x0f];
  if (!aspect) return undefined;
  const [width, rate] = [(field(descriptor, 1) + 1) * 8, field(descriptor, 2)];
  return nominalTiming(width, Math.floor((width * aspect[1]) / aspect[0]), (rate & 0x7f) + 1, rate >= 0x80);
}

/** Types IV and VIII: codes from the table that the top two flag bits name. */
export function codedTimings(flags: number, payload: Buffer, codeBytes: number): (EdidTiming | undefined)[] {
  const codes = records(payload, codeBytes).map((code) => field(code, 0, codeBytes));
  if (flags >> 6 === 0) return codes.map((id) => DMT_TIMINGS.get(id));
  if (flags >> 6 === 1) return codes.flatMap(vicTimings);
  return flags >> 6 === 2 ? codes.flatMap((code) => VIC_BY_HDMI_VIC[code] ?? []).flatMap(vicTimings) : [];
}

/** Types V, IX and X: flags first, and from `sizeAt` on a width, a height and a rate. */
function formulaTimings(descriptor: Buffer, sizeAt: number, rate: number, withTwin: boolean): EdidTiming[] {
  const timing = nominalTiming(field(descriptor, sizeAt, 2) + 1, field(descriptor, sizeAt + 2, 2) + 1, rate + 1);
  return withTwin ? [timing, ntscTwin(timing, rate + 1)] : [timing];
}

export function typeVTimings(descriptor: Buffer): EdidTiming[] {
  return formulaTimings(descriptor, 2, field(descriptor, 6), (field(descriptor, 0) & 0x10) !== 0);
}

export function typeIXTimings(descriptor: Buffer): EdidTiming[] {
  return formulaTimings(descriptor, 1, field(descriptor, 5), (field(descriptor, 0) & 0x10) !== 0);
}

/** A seventh byte adds two bits to the rate. Bit 4 asks for the 1000/1001 twin only with reduced blanking 2. */
export function typeXTimings(flags: number, payload: Buffer): EdidTiming[] {
  return records(payload, 6 + ((flags >> 4) & 7)).flatMap((descriptor) =>
    formulaTimings(descriptor, 1, field(descriptor, 5, 2) & 0x3ff, (field(descriptor, 0) & 0x17) === 0x12),
  );
}

/** A descriptor has 14 bytes, and 3 more if it states the image's size. */
export function typeVITimings(payload: Buffer): (EdidTiming | undefined)[] {
  const timings: (EdidTiming | undefined)[] = [];
  for (let at = 0; at + 14 <= payload.length; at += field(payload, at + 2) & 0x40 ? 17 : 14) {
    const descriptor = payload.subarray(at);
    const across: Axis = [
      (field(descriptor, 3, 2) & 0x3fff) + 1,
      field(descriptor, 7) + ((field(descriptor, 9) & 0x0f) << 8) + 1,
    ];
    const down: Axis = [(field(descriptor, 5, 2) & 0x3fff) + 1, field(descriptor, 11) + 1];
    timings.push(detailed((field(descriptor, 0, 3) & 0x3fffff) + 1, across, down, field(descriptor, 13) & 0x80));
  }
  return timings;
}
