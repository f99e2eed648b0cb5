/** Writes fields and blocks of bytes. */
import { BLOCK_BYTES } from '../../sources/edid/blocks.ts';

/** VESA E-EDID 1.4, section 3.3. */
export const HEADER = [0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00];

export function littleEndian(value: number, length: number): number[] {
  return Array.from({ length }, (_, index) => (value >> (8 * index)) & 0xff);
}

export function ascii(text: string): number[] {
  return [...Buffer.from(text, 'ascii')];
}

/** The byte that brings the sum of `bytes` to a multiple of 256. */
export function checksum(bytes: Uint8Array): number {
  return -bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
}

/** A new block that starts with `bytes`, goes on with zeros and ends in its checksum. */
export function block(bytes: ArrayLike<number>): Buffer {
  const whole = Buffer.alloc(BLOCK_BYTES);
  whole.set(bytes);
  whole[BLOCK_BYTES - 1] = checksum(whole.subarray(0, -1));
  return whole;
}

/** A copy of a block with `bytes` written at `at`, and its checksum mended. */
export function patched(original: Buffer, at: number, bytes: readonly number[]): Buffer {
  const copy = Buffer.from(original);
  copy.set(bytes, at);
  return block(copy);
}
