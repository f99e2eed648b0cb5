/**
 * Writes `{ count, modes }` straight into bytes. A list runs to hundreds of modes and tens of kilobytes, and
 * JSON.stringify would take many times as long as sending it. So a timing's modes are copied from the JSON of an
 * earlier timing with numbers of the same lengths, and only the digits are written over.
 */
import type { Listing } from '../../directx/get-display-mode-list.ts';
import type { ModeList } from '../../modes/mode-list.ts';
import { VARIANTS, type VariantBits } from '../../modes/variants.ts';
import { digitCount, type ModeTemplate, modeTemplate } from './mode-template.ts';

/** More than the longest mode takes. */
const MODE_BYTES = 320;
const KEPT_TEMPLATES = 256;

export function listingBytesAtMost({ count }: Listing): number {
  return (count + 1) * MODE_BYTES;
}

/** A run's modes, each with a comma after it. */
function runJson({ list, format }: Listing, withStereo: boolean, row: number, run: VariantBits): string {
  const modes = [...VARIANTS.keys()]
    .filter((variant) => run & (1 << variant))
    .map((variant) => list.mode(row, variant, format));
  return modes.map((mode) => `${JSON.stringify(withStereo ? mode : { ...mode, stereo: undefined })},`).join('');
}

/** Equal for two runs exactly when they can share a template: the run, and four lengths from 1 to 10. */
function shapeOf(list: ModeList, row: number, run: VariantBits): number {
  const size = digitCount(list.width(row)) * 10 + digitCount(list.height(row));
  const rate = digitCount(list.numerator(row)) * 10 + digitCount(list.denominator(row));
  return run * 10_000 + size * 100 + rate;
}

/** Writes a row's timing into a template. False if one of its numbers has another length. */
function fill(template: ModeTemplate, list: ModeList, row: number): boolean {
  return (
    template.numerator.take(list.numerator(row)) &&
    template.width.take(list.width(row)) &&
    template.height.take(list.height(row)) &&
    template.denominator.take(list.denominator(row))
  );
}

type Templates = Map<number, ModeTemplate>;

const templatesByFormat = { withStereo: new Map<string, Templates>(), legacy: new Map<string, Templates>() };

function templatesFor({ format }: Listing, withStereo: boolean): Templates {
  const byFormat = withStereo ? templatesByFormat.withStereo : templatesByFormat.legacy;
  const known = byFormat.get(format);
  if (known !== undefined && known.size < KEPT_TEMPLATES) return known;
  const fresh: Templates = new Map();
  byFormat.set(format, fresh);
  return fresh;
}

/** `buffer` must have `listingBytesAtMost`. Returns the part of it that was written. */
export function writeListing(listing: Listing, withStereo: boolean, buffer: Buffer): Buffer {
  const { list, format, variants, count } = listing;
  const templates = templatesFor(listing, withStereo);
  let end = buffer.write(`{"count":${count},"modes":[`, 'latin1');
  let template: ModeTemplate | undefined;
  let lastRun = 0;
  list.visitRuns(variants, format, (row, run) => {
    // The template of the run before mostly fits.
    if (template === undefined || run !== lastRun || !fill(template, list, row)) {
      const shape = shapeOf(list, row, run);
      template = templates.get(shape);
      if (template === undefined || !fill(template, list, row)) {
        template = modeTemplate(runJson(listing, withStereo, row, run));
        templates.set(shape, template);
      }
      lastRun = run;
    }
    buffer.set(template.bytes, end);
    end += template.bytes.length;
  });
  // The closing brackets take the place of the last comma.
  if (count > 0) end--;
  return buffer.subarray(0, end + buffer.write(']}', end, 'latin1'));
}
