/**
 * Writes `{ count, modes }` straight into bytes. A list runs to hundreds of modes and tens of kilobytes, and
 * JSON.stringify would take many times as long as sending it. The test holds the bytes to JSON.stringify's.
 */
import type { Listing } from '../display/display-mode-list.ts';
import type { Format } from '../display/dxgi-formats.ts';
import { VARIANTS } from '../display/variants.ts';

/** More than the longest mode takes, with room for `putText`'s overshoot. */
const MODE_BYTES = 320;

export function listingBytesAtMost({ count }: Listing): number {
  return (count + 1) * MODE_BYTES;
}

/** ASCII text as 8-byte words, which a DataView moves far faster than single bytes. No such word is a NaN. */
interface Text {
  readonly length: number;
  readonly words: Float64Array;
}

function textOf(text: string): Text {
  const bytes = Buffer.alloc(Math.ceil(text.length / 8) * 8, ' ');
  bytes.write(text);
  return {
    length: text.length,
    words: Float64Array.from({ length: bytes.length / 8 }, (_, n) => bytes.readDoubleLE(n * 8)),
  };
}

/** May write up to 7 bytes past the text, which what follows overwrites. Returns where the text ends. */
function putText(view: DataView, at: number, { length, words }: Text): number {
  for (let n = 0; n < words.length; n++) view.setFloat64(at + n * 8, words[n] as number, true);
  return at + length;
}

function putNumber(view: DataView, at: number, value: number): number {
  let end = at + 1;
  for (let bound = 10; value >= bound; bound *= 10) end++;
  for (let digit = end - 1, rest = value; digit >= at; digit--) {
    const tens = (rest / 10) >>> 0;
    view.setUint8(digit, 0x30 + rest - tens * 10);
    rest = tens;
  }
  return end;
}

const WIDTH = textOf('{"width":');
const HEIGHT = textOf(',"height":');
const NUMERATOR = textOf(',"refreshRate":{"numerator":');
const DENOMINATOR = textOf(',"denominator":');

const tailCaches = { stereo: new Map<Format, Buffer[]>(), legacy: new Map<Format, Buffer[]>() };

/** For each variant, all of a mode that follows its denominator, and a comma. */
function tailsOf(format: Format, withStereo: boolean): Buffer[] {
  const cache = withStereo ? tailCaches.stereo : tailCaches.legacy;
  let tails = cache.get(format);
  if (tails === undefined) {
    const members = VARIANTS.map((variant) =>
      JSON.stringify({ format, ...variant, stereo: withStereo ? variant.stereo : undefined }),
    );
    tails = members.map((json) => Buffer.from(`},${json.slice(1)},`));
    cache.set(format, tails);
  }
  return tails;
}

/** `buffer` must have `listingBytesAtMost`. Returns the part of it that was written. */
export function writeListing({ list, format, variants, count }: Listing, withStereo: boolean, buffer: Buffer): Buffer {
  const view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
  const tails = tailsOf(format, withStereo);
  let at = buffer.write(`{"count":${count},"modes":[`, 'latin1');
  list.visit(variants, format, (row, variant) => {
    at = putNumber(view, putText(view, at, WIDTH), list.width(row));
    at = putNumber(view, putText(view, at, HEIGHT), list.height(row));
    at = putNumber(view, putText(view, at, NUMERATOR), list.numerator(row));
    at = putNumber(view, putText(view, at, DENOMINATOR), list.denominator(row));
    const tail = tails[variant] as Buffer;
    buffer.set(tail, at);
    at += tail.length;
  });
  // The end takes the place of the last comma.
  if (count > 0) at--;
  return buffer.subarray(0, at + buffer.write(']}', at, 'latin1'));
}
