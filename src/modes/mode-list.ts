import { countBits, lowestBit } from './bits.ts';
import { FORMATS, type Format } from './dxgi-formats.ts';
import { type FormatBits, formatBits } from './formats.ts';
import type { Mode, StoredMode, Timing } from './mode.ts';
import { compareFractions, type Rate } from './rate.ts';
import { ALL_VARIANTS, VARIANTS, type Variant, type VariantBits } from './variants.ts';

/** What a row offers at its size and rate: each of these variants in each of these formats. */
export interface Offer {
  readonly variants: VariantBits;
  /** In the order of their SDK numbers. */
  readonly formats: readonly Format[];
  readonly formatBits: FormatBits;
}

export function offerOf(variants: VariantBits, formats: readonly Format[]): Offer {
  return { variants, formats, formatBits: formatBits(formats) };
}

export function modesPerRow({ variants, formats }: Offer): number {
  return countBits(variants) * formats.length;
}

/** A row is five UINTs: width, height, numerator, denominator and the index of its offer. */
const ROW_LENGTH = 5;

/** A size is three UINTs: width, height and the row after its last. */
const SIZE_LENGTH = 3;

/**
 * An output's modes, immutable and shared by all outputs that have the same ones.
 *
 * Real lists repeat each timing in a dozen formats and scalings, so a row holds a timing once, with what is
 * offered at it. Rows ascend by width, height and rate. A timing takes several rows only if its modes are no
 * plain product of variants and formats, or spell the rate differently.
 */
export class ModeList {
  /** The profile's `formats`: those in which a stored mode with no format exists. */
  readonly formats: readonly Format[];
  readonly offers: readonly Offer[];
  readonly rowCount: number;
  /** The distinct sizes are numbered in the rows' order. A search by size reads these few, not all the rows. */
  readonly sizeCount: number;
  /** The rows, then the sizes: side by side, since a match is quick but for its waits on memory. */
  private readonly table: Uint32Array;
  private readonly sizesAt: number;
  /** In all variants and formats. */
  readonly modeCount: number;

  constructor(formats: readonly Format[], offers: readonly Offer[], rows: ArrayLike<number>) {
    const endsSize = (at: number): boolean =>
      rows[at] !== rows[at + ROW_LENGTH] || rows[at + 1] !== rows[at + ROW_LENGTH + 1];
    let [sizeCount, modeCount] = [0, 0];
    for (let at = 0; at < rows.length; at += ROW_LENGTH) {
      if (endsSize(at)) sizeCount++;
      modeCount += modesPerRow(offers[rows[at + ROW_LENGTH - 1] as number] as Offer);
    }
    const table = new Uint32Array(rows.length + sizeCount * SIZE_LENGTH);
    table.set(rows);
    for (let at = 0, end = rows.length; at < rows.length; at += ROW_LENGTH) {
      if (!endsSize(at)) continue;
      table[end++] = rows[at] as number;
      table[end++] = rows[at + 1] as number;
      table[end++] = at / ROW_LENGTH + 1;
    }
    this.formats = formats;
    this.offers = offers;
    this.rowCount = rows.length / ROW_LENGTH;
    this.sizeCount = sizeCount;
    this.table = table;
    this.sizesAt = rows.length;
    this.modeCount = modeCount;
  }

  /** The rows as the constructor took them. */
  rows(start = 0, end = this.rowCount): number[] {
    // Array.from takes twice as long, and every write of a list waits for this.
    const rows: number[] = [];
    for (let at = start * ROW_LENGTH; at < end * ROW_LENGTH; at++) rows.push(this.table[at] as number);
    return rows;
  }

  sizeWidth(size: number): number {
    return this.table[this.sizesAt + size * SIZE_LENGTH] as number;
  }

  sizeHeight(size: number): number {
    return this.table[this.sizesAt + size * SIZE_LENGTH + 1] as number;
  }

  /** The first row of a size. That of the next size, or of `sizeCount`, is where its rows end. */
  firstRow(size: number): number {
    return size === 0 ? 0 : (this.table[this.sizesAt + size * SIZE_LENGTH - 1] as number);
  }

  width(row: number): number {
    return this.table[row * ROW_LENGTH] as number;
  }

  height(row: number): number {
    return this.table[row * ROW_LENGTH + 1] as number;
  }

  numerator(row: number): number {
    return this.table[row * ROW_LENGTH + 2] as number;
  }

  denominator(row: number): number {
    return this.table[row * ROW_LENGTH + 3] as number;
  }

  offer(row: number): Offer {
    return this.offers[this.offerIndex(row)] as Offer;
  }

  hertz(row: number): number {
    return this.numerator(row) / this.denominator(row);
  }

  rate(row: number): Rate {
    return { numerator: this.numerator(row), denominator: this.denominator(row) };
  }

  timing(row: number): Timing {
    return { width: this.width(row), height: this.height(row), refreshRate: this.rate(row) };
  }

  mode(row: number, variant: number, format: Format): Mode {
    const { scanlineOrdering, scaling, stereo } = VARIANTS[variant] as Variant;
    const refreshRate = this.rate(row);
    return { width: this.width(row), height: this.height(row), refreshRate, format, scanlineOrdering, scaling, stereo };
  }

  sameSize(a: number, b: number): boolean {
    return this.width(a) === this.width(b) && this.height(a) === this.height(b);
  }

  sameTiming(a: number, b: number): boolean {
    return (
      this.sameSize(a, b) &&
      compareFractions(this.numerator(a), this.denominator(a), this.numerator(b), this.denominator(b)) === 0
    );
  }

  has(format: Format): boolean {
    return this.offers.some(({ formats }) => formats.includes(format));
  }

  /** The formats that have modes, in the order of their SDK numbers. */
  formatsWithModes(): Format[] {
    return FORMATS.names.filter((format) => this.has(format));
  }

  /** How many modes there are of these variants: in one format, or in all. */
  count(variants: VariantBits, format?: Format): number {
    const perRow = this.offered(variants, format).map(
      (bits, index) => countBits(bits) * (format ? 1 : (this.offers[index] as Offer).formats.length),
    );
    let count = 0;
    for (let row = 0; row < this.rowCount; row++) count += perRow[this.offerIndex(row)] as number;
    return count;
  }

  /** Visits, in list order, the modes of these variants: in one format, or in all. */
  visit(variants: VariantBits, format: Format | undefined, visitor: (row: number, variant: number) => void): void {
    this.visitRuns(variants, format, (row, run) => {
      for (let left = run; left !== 0; left &= left - 1) visitor(row, lowestBit(left));
    });
  }

  /** The same in fewer calls: a run is some variants of one row that follow each other in the list. */
  visitRuns(variants: VariantBits, format: Format | undefined, visitor: (row: number, run: VariantBits) => void): void {
    const offered = this.offered(variants, format);
    const offeredIn = (row: number): VariantBits => offered[this.offerIndex(row)] as VariantBits;
    for (let start = 0, end = 1; start < this.rowCount; start = end++) {
      let left = offeredIn(start);
      // With one offer, no timing can need a second row.
      while (offered.length > 1 && end < this.rowCount && this.sameTiming(start, end)) left |= offeredIn(end++);
      if (end === start + 1) {
        if (left !== 0) visitor(start, left);
        continue;
      }
      for (; left !== 0; left &= left - 1) {
        for (let row = start; row < end; row++) if (offeredIn(row) & left & -left) visitor(row, left & -left);
      }
    }
  }

  /** The list as a profile shows it: a mode that exists in all of `formats` stands once, with no format. */
  storedModes(): StoredMode[] {
    const modes: StoredMode[] = [];
    this.visit(ALL_VARIANTS, undefined, (row, variant) => {
      const { formats } = this.offer(row);
      const inAll = this.formats.every((format) => formats.includes(format));
      const { scanlineOrdering, scaling, stereo } = VARIANTS[variant] as Variant;
      const { width, height, refreshRate } = this.timing(row);
      if (inAll) modes.push({ width, height, refreshRate, scanlineOrdering, scaling, stereo });
      for (const format of formats) {
        if (!(inAll && this.formats.includes(format))) modes.push(this.mode(row, variant, format));
      }
    });
    return modes;
  }

  private offerIndex(row: number): number {
    return this.table[row * ROW_LENGTH + 4] as number;
  }

  /** For each offer, those of these variants that it has in the format. */
  private offered(variants: VariantBits, format: Format | undefined): VariantBits[] {
    return this.offers.map((offer) =>
      format === undefined || offer.formats.includes(format) ? offer.variants & variants : 0,
    );
  }
}

const MODES_PER_SLICE = 512;

/** Cuts a list, between timings, into shorter ones whose modes follow each other as in the whole. */
export function* slicesOf(list: ModeList): Generator<ModeList> {
  for (let start = 0, end = 1, modes = 0; end <= list.rowCount; end++) {
    modes += modesPerRow(list.offer(end - 1));
    if (end < list.rowCount && (modes < MODES_PER_SLICE || list.sameTiming(end - 1, end))) continue;
    yield end - start === list.rowCount ? list : new ModeList(list.formats, list.offers, list.rows(start, end));
    [start, modes] = [end, 0];
  }
}
