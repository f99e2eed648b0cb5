import { FORMATS, type Format } from './dxgi-formats.ts';
import { compareTimings, type StoredMode } from './mode.ts';
import { ModeList, type Offer, offerOf } from './mode-list.ts';
import type { Rate } from './rate.ts';
import { type VariantBits, variantBit } from './variants.ts';

/** A set of any formats: bit n stands for the format with SDK number n. */
type FormatSet = bigint;

/** Some of the modes of one timing: these variants in these formats, with the rate spelt this way. */
interface Cell {
  readonly rate: Rate;
  variants: VariantBits;
  formats: FormatSet;
}

function formatSet(format: Format): FormatSet {
  return 1n << BigInt(FORMATS.numberOf(format));
}

/**
 * Sorts and indexes an output's modes, dropping repeats; of two spellings of one rate the first stays.
 * The same modes give the same list, in whatever order they come and whether or not formats are spelt out.
 */
export function buildModeList(formats: readonly Format[], modes: readonly StoredMode[]): ModeList {
  const allFormats = formats.reduce((set, format) => set | formatSet(format), 0n);
  const offers: Offer[] = [];
  const offerIndexes = new Map<FormatSet, number>();
  const rows: number[] = [];

  function offerIndex(cell: Cell): number {
    const key = (cell.formats << 32n) | BigInt(cell.variants);
    if (!offerIndexes.has(key)) {
      offerIndexes.set(key, offers.length);
      const names = FORMATS.names.filter((each) => cell.formats & formatSet(each));
      offers.push(offerOf(cell.variants, names));
    }
    return offerIndexes.get(key) as number;
  }

  const sorted = modes.toSorted(compareTimings);
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    const first = sorted[start] as StoredMode;
    while (end < sorted.length && compareTimings(first, sorted[end] as StoredMode) === 0) end++;
    for (const cell of mergeVariants(cellPerVariant(sorted.slice(start, end), allFormats))) {
      rows.push(first.width, first.height, cell.rate.numerator, cell.rate.denominator, offerIndex(cell));
    }
  }
  return new ModeList(formats, offers, rows);
}

/** Gathers the formats of each variant and spelling among modes of one timing. */
function cellPerVariant(modes: readonly StoredMode[], allFormats: FormatSet): Cell[] {
  const cells: Cell[] = [];
  for (const mode of modes) {
    const variants = variantBit(mode);
    let formats = mode.format === undefined ? allFormats : formatSet(mode.format);
    let sameSpelling: Cell | undefined;
    for (const cell of cells) {
      if (cell.variants !== variants) continue;
      formats &= ~cell.formats;
      if (cell.rate.denominator === mode.refreshRate.denominator) sameSpelling = cell;
    }
    if (sameSpelling) sameSpelling.formats |= formats;
    else if (formats !== 0n) cells.push({ rate: mode.refreshRate, variants, formats });
  }
  return cells;
}

/** Joins cells that differ only in their variant, and puts the result in a fixed order. */
function mergeVariants(cells: Cell[]): Cell[] {
  const order = (a: Cell, b: Cell): number =>
    a.rate.denominator - b.rate.denominator || (a.formats === b.formats ? 0 : Number(a.formats - b.formats));
  const merged: Cell[] = [];
  for (const cell of cells.sort(order)) {
    const last = merged.at(-1);
    if (last && order(last, cell) === 0) last.variants |= cell.variants;
    else merged.push(cell);
  }
  return merged;
}
