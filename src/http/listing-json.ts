/**
 * Writes `{ count, modes }` straight into bytes. A list runs to hundreds of modes and tens of kilobytes, and
 * JSON.stringify would take many times as long as sending it. So a timing's modes are copied from the JSON of an
 * earlier timing with numbers of the same lengths, and only the digits are written over.
 */
import type { Listing } from '../display/display-mode-list.ts';
import { type ModeList, ROW_LENGTH } from '../display/mode-list.ts';
import { VARIANTS, type VariantBits } from '../display/variants.ts';

/** More than the longest mode takes. */
const MODE_BYTES = 320;
const KEPT_TEMPLATES = 256;

export function listingBytesAtMost({ count }: Listing): number {
  return (count + 1) * MODE_BYTES;
}

interface Template {
  /** Some modes, each with a comma after it. */
  readonly bytes: Uint8Array;
  /** For each mode, where its width, height, numerator and denominator end. */
  readonly ends: number[];
}

function templateOf({ list, format }: Listing, withStereo: boolean, row: number, run: VariantBits): Template {
  const modes = [...VARIANTS.keys()]
    .filter((variant) => run & (1 << variant))
    .map((variant) => list.mode(row, variant, format));
  const text = modes.map((mode) => `${JSON.stringify(withStereo ? mode : { ...mode, stereo: undefined })},`).join('');
  return {
    bytes: new TextEncoder().encode(text),
    ends: [...text.matchAll(/:\d+/g)].map((match) => match.index + match[0].length),
  };
}

function digitsAfterFirst(value: number): number {
  let count = 0;
  for (let bound = 10; value >= bound; bound *= 10) count++;
  return count;
}

/** Equal for two runs exactly when they can share a template. */
function shapeOf(list: ModeList, row: number, run: VariantBits): number {
  const size = digitsAfterFirst(list.width(row)) * 10 + digitsAfterFirst(list.height(row));
  const rate = digitsAfterFirst(list.numerator(row)) * 10 + digitsAfterFirst(list.denominator(row));
  return run * 10_000 + size * 100 + rate;
}

/** The four digits of each number below 10,000, as one big-endian word. */
const DIGITS = Uint32Array.from({ length: 10_000 }, (_, n) => Buffer.from(String(n).padStart(4, '0')).readUInt32BE());

/** Writes a number's digits so that they end at `end`. */
function putNumber(view: DataView, end: number, value: number): void {
  let at = end;
  let rest = value;
  while (rest >= 10_000) {
    const high = (rest / 10_000) >>> 0;
    at -= 4;
    view.setUint32(at, DIGITS[rest - high * 10_000] as number);
    rest = high;
  }
  const digits = DIGITS[rest] as number;
  if (rest >= 1000) view.setUint32(at - 4, digits);
  else if (rest >= 10) view.setUint16(at - 2, digits);
  else view.setUint8(at - 1, digits);
  if (rest >= 100 && rest < 1000) view.setUint8(at - 3, digits >>> 16);
}

const templatesByFormat = {
  withStereo: new Map<string, Map<number, Template>>(),
  legacy: new Map<string, Map<number, Template>>(),
};

function templatesFor({ format }: Listing, withStereo: boolean): Map<number, Template> {
  const byFormat = withStereo ? templatesByFormat.withStereo : templatesByFormat.legacy;
  const known = byFormat.get(format);
  if (known !== undefined && known.size < KEPT_TEMPLATES) return known;
  const fresh = new Map<number, Template>();
  byFormat.set(format, fresh);
  return fresh;
}

/** `buffer` must have `listingBytesAtMost`. Returns the part of it that was written. */
export function writeListing(listing: Listing, withStereo: boolean, buffer: Buffer): Buffer {
  const { list, format, variants, count } = listing;
  const view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
  const templates = templatesFor(listing, withStereo);
  let end = buffer.write(`{"count":${count},"modes":[`, 'latin1');
  list.visitRuns(variants, format, (row, run) => {
    const shape = shapeOf(list, row, run);
    let template = templates.get(shape);
    if (template === undefined) {
      template = templateOf(listing, withStereo, row, run);
      templates.set(shape, template);
    }
    const { bytes, ends } = template;
    const start = end;
    buffer.set(bytes, start);
    for (let column = 0; column < 4; column++) {
      const value = list.rows[row * ROW_LENGTH + column] as number;
      for (let index = column; index < ends.length; index += 4) putNumber(view, start + (ends[index] as number), value);
    }
    end = start + bytes.length;
  });
  // The closing brackets take the place of the last comma.
  if (count > 0) end--;
  return buffer.subarray(0, end + buffer.write(']}', end, 'latin1'));
}
