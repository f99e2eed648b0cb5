/**
 * Writes `{ count, modes }` straight into bytes. A list runs to hundreds of modes and tens of kilobytes, and
 * JSON.stringify would take many times as long as sending it. The test holds the bytes to JSON.stringify's.
 */
import { lowestBit } from '../display/bits.ts';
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

/** The four digits of each number below 10,000, as one word. */
const DIGITS = Uint32Array.from({ length: 10_000 }, (_, n) => Buffer.from(String(n).padStart(4, '0')).readUInt32LE());

/** May write up to 3 bytes past the number. Returns where it ends. */
function putNumber(view: DataView, at: number, value: number): number {
  if (value >= 10_000) {
    const high = (value / 10_000) >>> 0;
    const end = putNumber(view, at, high);
    view.setUint32(end, DIGITS[value - high * 10_000] as number, true);
    return end + 4;
  }
  const length = value >= 1000 ? 4 : value >= 100 ? 3 : value >= 10 ? 2 : 1;
  view.setUint32(at, (DIGITS[value] as number) >>> (32 - 8 * length), true);
  return at + length;
}

/** Repeats bytes that stand at least 8 before `at`. */
function putCopy(view: DataView, at: number, start: number, length: number): number {
  for (let n = 0; n < length; n += 8) view.setFloat64(at + n, view.getFloat64(start + n, true), true);
  return at + length;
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
  let end = buffer.write(`{"count":${count},"modes":[`, 'latin1');
  list.visitRuns(variants, format, (row, run) => {
    const start = end;
    let at = putNumber(view, putText(view, start, WIDTH), list.width(row));
    at = putNumber(view, putText(view, at, HEIGHT), list.height(row));
    at = putNumber(view, putText(view, at, NUMERATOR), list.numerator(row));
    at = putNumber(view, putText(view, at, DENOMINATOR), list.denominator(row));
    const timingLength = at - start;
    for (let left = run; left !== 0; left &= left - 1) {
      if (left !== run) at = putCopy(view, at, start, timingLength);
      const tail = tails[lowestBit(left)] as Buffer;
      buffer.set(tail, at);
      at += tail.length;
    }
    end = at;
  });
  // The end takes the place of the last comma.
  if (count > 0) end--;
  return buffer.subarray(0, end + buffer.write(']}', end, 'latin1'));
}
