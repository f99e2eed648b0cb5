/**
 * Writes `{ count, modes }` straight into bytes. A list runs to hundreds of modes and tens of kilobytes, and
 * JSON.stringify would take many times as long as sending it. So a timing's modes are copied from the JSON of an
 * earlier timing with numbers of the same lengths, and only the digits are written over.
 */
import type { Listing } from '../display/display-mode-list.ts';
import type { ModeList } from '../display/mode-list.ts';
import { VARIANTS, type VariantBits } from '../display/variants.ts';

/** More than the longest mode takes. */
const MODE_BYTES = 320;
const KEPT_TEMPLATES = 256;

export function listingBytesAtMost({ count }: Listing): number {
  return (count + 1) * MODE_BYTES;
}

/** One of a mode's four numbers in a template: its present value, and where it ends in each of the modes. */
interface Field {
  value: number;
  readonly ends: readonly number[];
}

interface Template {
  /** Some modes of one timing, each with a comma after it. */
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly width: Field;
  readonly height: Field;
  readonly numerator: Field;
  readonly denominator: Field;
}

function templateOf({ list, format }: Listing, withStereo: boolean, row: number, run: VariantBits): Template {
  const modes = [...VARIANTS.keys()]
    .filter((variant) => run & (1 << variant))
    .map((variant) => list.mode(row, variant, format));
  const text = modes.map((mode) => `${JSON.stringify(withStereo ? mode : { ...mode, stereo: undefined })},`).join('');
  const bytes = new TextEncoder().encode(text);
  const field = (name: 'width' | 'height' | 'numerator' | 'denominator'): Field => ({
    value: list[name](row),
    ends: [...text.matchAll(new RegExp(`"${name}":\\d+`, 'g'))].map((match) => match.index + match[0].length),
  });
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return {
    bytes,
    view,
    width: field('width'),
    height: field('height'),
    numerator: field('numerator'),
    denominator: field('denominator'),
  };
}

function digitsAfterFirst(value: number): number {
  if (value >= 100_000) return 5 + digitsAfterFirst((value / 100_000) >>> 0);
  return +(value >= 10) + +(value >= 100) + +(value >= 1000) + +(value >= 10_000);
}

/** Equal for two runs exactly when they can share a template. */
function shapeOf(list: ModeList, row: number, run: VariantBits): number {
  const size = digitsAfterFirst(list.width(row)) * 10 + digitsAfterFirst(list.height(row));
  const rate = digitsAfterFirst(list.numerator(row)) * 10 + digitsAfterFirst(list.denominator(row));
  return run * 10_000 + size * 100 + rate;
}

/** The four digits of each number below 10,000, as one big-endian word. */
const DIGITS = Uint32Array.from({ length: 10_000 }, (_, n) => Buffer.from(String(n).padStart(4, '0')).readUInt32BE());

/** Writes a number of the same length over a field's. */
function setField(view: DataView, field: Field, value: number): void {
  if (field.value === value) return;
  field.value = value;
  const { ends } = field;
  // Four digits at a time, from the right.
  for (let rest = value, back = 4; rest > 0; rest = (rest / 10_000) >>> 0, back += 4) {
    const digits = DIGITS[rest % 10_000] as number;
    // The bytes left of the first digit stay. They are the same in each mode.
    const kept = rest >= 1000 ? 0 : -1 << (8 + 8 * digitsAfterFirst(rest));
    const word = (view.getUint32((ends[0] as number) - back) & kept) | (digits & ~kept);
    for (let mode = 0; mode < ends.length; mode++) view.setUint32((ends[mode] as number) - back, word);
  }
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
  const templates = templatesFor(listing, withStereo);
  let end = buffer.write(`{"count":${count},"modes":[`, 'latin1');
  list.visitRuns(variants, format, (row, run) => {
    const shape = shapeOf(list, row, run);
    let template = templates.get(shape);
    if (template === undefined) {
      template = templateOf(listing, withStereo, row, run);
      templates.set(shape, template);
    }
    const { bytes, view } = template;
    setField(view, template.width, list.width(row));
    setField(view, template.height, list.height(row));
    setField(view, template.numerator, list.numerator(row));
    setField(view, template.denominator, list.denominator(row));
    buffer.set(bytes, end);
    end += bytes.length;
  });
  // The closing brackets take the place of the last comma.
  if (count > 0) end--;
  return buffer.subarray(0, end + buffer.write(']}', end, 'latin1'));
}
