/** Reads fields of bytes. Blocks often claim more than they hold, so nothing here throws. */

/** A little-endian number. Bytes beyond the end count as 0. */
export function field(bytes: Buffer, at: number, length = 1): number {
  let value = 0;
  for (let index = at + length - 1; index >= at; index--) value = value * 256 + (bytes[index] ?? 0);
  return value;
}

/** The whole records of `length` bytes each. */
export function records(bytes: Buffer, length: number): Buffer[] {
  const count = Math.floor(bytes.length / length);
  return Array.from({ length: count }, (_, index) => bytes.subarray(index * length, (index + 1) * length));
}

/** The positions of the bits that are set, counted from 0 at the first byte's highest or lowest bit. */
export function setBits(bytes: Buffer, from: 'highest' | 'lowest'): number[] {
  const positions = Array.from({ length: bytes.length * 8 }, (_, position) => position);
  return positions.filter((at) => field(bytes, at >> 3) & (from === 'highest' ? 0x80 >> (at & 7) : 1 << (at & 7)));
}
