import { countBits, lowestBit } from './bits.ts';
import { type Display, scannedOutBy } from './display.ts';
import type { Format } from './dxgi-formats.ts';
import { DISPLAY_FORMATS, type FeatureLevel, type FormatBits, formatBit } from './formats.ts';
import type { Mode, Size } from './mode.ts';
import type { ModeList, Offer } from './mode-list.ts';
import { compareRateDistances, type Rate } from './rate.ts';
import { firstRowFrom, type Span, sizeDistance, spanOf, spansNearest, timingSpan } from './spans.ts';
import { MONO, STEREO, type VariantBits } from './variants.ts';

/** Stands for `otherFormat` in a set of formats. No device scans such a format out, so it is always alone. */
const OTHER_FORMAT_BIT = 1 << DISPLAY_FORMATS.length;

/**
 * The modes still in the running during one match: those in `spans` that pass `test` and have one of `variants` and one of
 * `formats`. Narrowing by a variant or a format only clears bits, so it costs the same for a list of any length.
 */
export class Candidates {
  readonly list: ModeList;
  private variants: VariantBits;
  private formats: FormatBits;
  private readonly otherFormat: Format | undefined;
  /** Ascending. Undefined stands for all rows. */
  private spans: Span[] | undefined = undefined;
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

  /** Keeps the asked size if it is there, else those whose pixel count is nearest to its own. */
  keepNearestSize(asked: Size): void {
    const { list } = this;
    const hasCandidate = (span: Span): boolean => this.firstIn(span) < span.end;
    // The nearest sizes of the whole list nearly always hold a candidate. Then no other size's rows need be read.
    const nearest = this.spans === undefined ? spansNearest(list, asked).filter(hasCandidate) : [];
    const spans = nearest.length > 0 ? nearest : this.spansBySize().filter(hasCandidate);
    const distance = ({ start }: Span): number | bigint => sizeDistance(list.width(start), list.height(start), asked);
    const least = distance(spans.reduce((a, b) => (distance(b) < distance(a) ? b : a)));
    this.spans = spans.filter((span) => distance(span) <= least);
  }

  /** Keeps the rates with the least exact difference. Each size offers its two candidates round the target. */
  keepNearestRate(target: Rate): void {
    const { list } = this;
    let nearest: Span[] = [];
    let best: Rate | undefined;
    for (const { start, end } of this.spansBySize()) {
      const middle = firstRowFrom(list, start, end, target);
      let below = middle - 1;
      while (below >= start && !this.includes(below)) below--;
      for (const row of [below, this.firstIn({ start: middle, end })]) {
        if (row < start || row === end) continue;
        const rate = list.rate(row);
        const order = best === undefined ? -1 : compareRateDistances(rate, best, target);
        if (order > 0) continue;
        if (order < 0) nearest = [];
        nearest.push(timingSpan(list, row));
        best = rate;
      }
    }
    this.spans = nearest;
  }

  /** The test is put to a row only when that row is looked at. */
  keepRows(test: (row: number) => boolean): void {
    const earlier = this.test;
    this.test = earlier ? (row) => earlier(row) && test(row) : test;
  }

  /** Whether a row holds a candidate. */
  has(row: number): boolean {
    return this.includes(row) && (this.spans?.some(({ start, end }) => start <= row && row < end) ?? true);
  }

  count(): number {
    let count = 0;
    for (const { start, end } of this.spansOrAll()) {
      for (let row = start; row < end; row++) {
        if (!this.includes(row)) continue;
        const offer = this.list.offer(row);
        count += countBits(offer.variants & this.variants) * countBits(this.formatsOf(offer) & this.formats);
      }
    }
    return count;
  }

  /** The first candidate in list order. There must be one. */
  first(): Mode {
    const span = this.spansOrAll().find((each) => this.firstIn(each) < each.end) as Span;
    return this.firstOfTiming(this.firstIn(span));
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

  private spansOrAll(): Span[] {
    return this.spans ?? [{ start: 0, end: this.list.rowCount }];
  }

  private spansBySize(): Span[] {
    return this.spans ?? Array.from({ length: this.list.sizeCount }, (_, size) => spanOf(this.list, size));
  }

  /** The first row of a span that holds a candidate, or its end. */
  private firstIn({ start, end }: Span, variants = this.variants, formats = this.formats): number {
    let row = start;
    while (row < end && !this.includes(row, variants, formats)) row++;
    return row;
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
    const isOffered = this.list.offers.some((offer) => this.hasAny(offer, variants, formats));
    if (!isOffered || (this.spans === undefined && this.test === undefined)) return isOffered;
    return this.spansOrAll().some((span) => this.firstIn(span, variants, formats) < span.end);
  }
}
