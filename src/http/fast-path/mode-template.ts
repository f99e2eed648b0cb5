/** The JSON of some modes of one timing, as bytes in which another timing's digits can be written. */

/** The four digits of each number below 10,000, as one big-endian word. */
const DIGITS = Uint32Array.from({ length: 10_000 }, (_, n) => Buffer.from(String(n).padStart(4, '0')).readUInt32BE());

export function digitCount(value: number): number {
  let count = 1;
  for (let bound = 10; value >= bound; bound *= 10) count++;
  return count;
}

/** One member's number, which each mode of a template repeats. */
class Field {
  private value: number;
  private readonly least: number;
  private readonly view: DataView;
  /** Where the number ends in each mode. */
  private readonly ends: readonly number[];

  constructor(name: string, json: string, view: DataView) {
    const found = [...json.matchAll(new RegExp(`"${name}":(\\d+)`, 'g'))];
    this.value = Number(found[0]?.[1]);
    this.least = Math.round(10 ** (digitCount(this.value) - 1));
    this.view = view;
    this.ends = found.map((match) => match.index + match[0].length);
  }

  /** Takes a number with as many digits as the present one. Tells whether this is one. */
  take(value: number): boolean {
    if (value === this.value) return true;
    if (value < this.least || value >= this.least * 10) return false;
    this.write(value);
    return true;
  }

  /** Four digits at a time, from the right. */
  private write(value: number): void {
    const { ends, view } = this;
    this.value = value;
    for (let rest = value, back = 4; rest > 0; rest = (rest / 10_000) >>> 0, back += 4) {
      // The bytes left of the first digit stay. They are the same in each mode.
      const kept = rest >= 1000 ? 0 : -1 << (8 * digitCount(rest));
      const word = (view.getUint32((ends[0] as number) - back) & kept) | ((DIGITS[rest % 10_000] as number) & ~kept);
      for (let mode = 0; mode < ends.length; mode++) view.setUint32((ends[mode] as number) - back, word);
    }
  }
}

export interface ModeTemplate {
  readonly bytes: Uint8Array;
  readonly width: Field;
  readonly height: Field;
  readonly numerator: Field;
  readonly denominator: Field;
}

export function modeTemplate(json: string): ModeTemplate {
  const bytes = new TextEncoder().encode(json);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const field = (name: string): Field => new Field(name, json, view);
  return {
    bytes,
    width: field('width'),
    height: field('height'),
    numerator: field('numerator'),
    denominator: field('denominator'),
  };
}
