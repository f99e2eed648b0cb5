import { countBits, lowestBit } from './bits.ts';
import { type Display, scannedOutBy } from './display.ts';
import type { Format } from './dxgi-formats.ts';
import { DISPLAY_FORMATS, type FeatureLevel, type FormatBits, formatBit } from './formats.ts';
import type { Mode } from './mode.ts';
import type { ModeList, Offer } from './mode-list.ts';
import { compareRateDistances, hertz, type Rate } from './rate.ts';
import { MONO, STEREO, type VariantBits } from './variants.ts';

/** Stands for `otherFormat` in a set of formats. No device scans such a format out, so it is always alone. */
const OTHER_FORMAT_BIT = 1 << DISPLAY_FORMATS.length;

/**
 * The modes still in the running during one match: those in `rows` that pass `test` and have one of `variants` and one of
 * `formats`. Narrowing by a variant or a format only clears bits, so it costs the same for a list of any length.
 */
export class Candidates {
  readonly list: ModeList;
  private variants: VariantBits;
  private formats: FormatBits;
  private readonly otherFormat: Format | undefined;
  /** Ascending. Undefined stands for all rows. */
  private rows: number[] | undefined = undefined;
  private test: ((row: number) => boolean) | undefined = undefined;

  /** Starts from the modes in `format`, if given, that the device, if given, scans out. */
  constructor(display: Display, stereo: boolean, format: Format | undefined, device: FeatureLevel | undefined) {
    this.list = display.list;
    this.variants = stereo ? (display.stereoEnabled ? STEREO : 0) : MONO;
    this.formats = format === undefined ? ~0 : formatBit(format) || OTHER_FORMAT_BIT;
    if (device !== undefined) this.formats &= scannedOutBy(device, display);
    this.otherFormat = this.formats === OTHER_FORMAT_BIT ? format : undefined;
  }

  isEmpty(): boolean {
    return !this.anyWith(this.variants, this.formats);
  }

  /** Keeps the candidates of these variants, unless there are none. Tells whether there were any. */
  preferVariants(variants: VariantBits): boolean {
    const found = this.anyWith(this.variants & variants, this.formats);
    if (found) this.variants &= variants;
    return found;
  }

  /** Keeps the candidates in this display format, unless there are none. Tells whether there were any. */
  preferFormat(format: Format): boolean {
    const formats = this.formats & formatBit(format);
    const found = this.anyWith(this.variants, formats);
    if (found) this.formats = formats;
    return found;
  }

  /** Keeps the sizes with the least |width difference| + |height difference|. */
  keepNearestSize(width: number, height: number): void {
    const { list } = this;
    // The nearest sizes of the whole list nearly always hold a candidate. Then no other size's rows need be read.
    if (this.rows === undefined) {
      const rows = list.rowsNearest(width, height).filter((row) => this.includes(row));
      if (rows.length > 0) {
        this.rows = rows;
        return;
      }
    }
    const distance = (row: number): number => Math.abs(list.width(row) - width) + Math.abs(list.height(row) - height);
    const rows = this.remainingRows();
    const least = rows.reduce((best, row) => Math.min(best, distance(row)), Number.POSITIVE_INFINITY);
    this.rows = rows.filter((row) => distance(row) === least);
  }

  /** Keeps the rates with the least exact difference. */
  keepNearestRate(target: Rate): void {
    const { list } = this;
    const targetHz = hertz(target);
    const rows = this.remainingRows();
    // Doubles find the few rates that need an exact comparison.
    const distance = (row: number): number => Math.abs(list.hertz(row) - targetHz);
    const least = rows.reduce((best, row) => Math.min(best, distance(row)), Number.POSITIVE_INFINITY);
    const near = rows.filter((row) => distance(row) <= least + 1e-12 * (least + targetHz));
    const order = (a: number, b: number): number => compareRateDistances(list.rate(a), list.rate(b), target);
    this.rows = near.length === 1 ? near : near.sort(order).filter((row) => order(row, near[0] as number) === 0);
  }

  /** The test is put to a row only when that row is looked at. */
  keepRows(test: (row: number) => boolean): void {
    const earlier = this.test;
    this.test = earlier ? (row) => earlier(row) && test(row) : test;
  }

  /** Whether a row holds a candidate. */
  has(row: number): boolean {
    return this.includes(row) && (this.rows === undefined || this.rows.includes(row));
  }

  /** The rows that hold a candidate, ascending. */
  private remainingRows(): number[] {
    const rows: number[] = [];
    for (let index = 0, end = this.rowCount(); index < end; index++) {
      if (this.includes(this.rowAt(index))) rows.push(this.rowAt(index));
    }
    return rows;
  }

  count(): number {
    return this.remainingRows().reduce((count, row) => {
      const offer = this.list.offer(row);
      return count + countBits(offer.variants & this.variants) * countBits(this.formatsOf(offer) & this.formats);
    }, 0);
  }

  /** The first candidate in list order. There must be one. */
  first(): Mode {
    let index = 0;
    while (!this.includes(this.rowAt(index))) index++;
    return this.firstOfTiming(this.rowAt(index));
  }

  /** The first candidate in list order of a timing, given the first row that holds one. */
  firstOfTiming(start: number): Mode {
    const { list } = this;
    let best = start;
    for (let row = start + 1; row < list.rowCount && list.sameTiming(start, row); row++) {
      if (
        this.includes(row) &&
        (this.variantIn(row) - this.variantIn(best) || this.formatIn(row) - this.formatIn(best)) < 0
      ) {
        best = row;
      }
    }
    return list.mode(best, this.variantIn(best), this.otherFormat ?? (DISPLAY_FORMATS[this.formatIn(best)] as Format));
  }

  private variantIn(row: number): number {
    return lowestBit(this.list.offer(row).variants & this.variants);
  }

  private formatIn(row: number): number {
    return lowestBit(this.formatsOf(this.list.offer(row)) & this.formats);
  }

  private rowCount(): number {
    return this.rows === undefined ? this.list.rowCount : this.rows.length;
  }

  private rowAt(index: number): number {
    return this.rows === undefined ? index : (this.rows[index] as number);
  }

  private formatsOf(offer: Offer): FormatBits {
    if (this.otherFormat === undefined) return offer.formatBits;
    return offer.formats.includes(this.otherFormat) ? OTHER_FORMAT_BIT : 0;
  }

  private hasAny(offer: Offer, variants: VariantBits, formats: FormatBits): boolean {
    return (offer.variants & variants) !== 0 && (this.formatsOf(offer) & formats) !== 0;
  }

  private includes(row: number, variants = this.variants, formats = this.formats): boolean {
    return this.hasAny(this.list.offer(row), variants, formats) && (this.test === undefined || this.test(row));
  }

  private anyWith(variants: VariantBits, formats: FormatBits): boolean {
    if (this.rows === undefined) {
      const isOffered = this.list.offers.some((offer) => this.hasAny(offer, variants, formats));
      if (!isOffered || this.test === undefined) return isOffered;
    }
    for (let index = 0, end = this.rowCount(); index < end; index++) {
      if (this.includes(this.rowAt(index), variants, formats)) return true;
    }
    return false;
  }
}
