/** IDXGIOutput1::GetDisplayModeList1, and IDXGIOutput::GetDisplayModeList, whose modes only lack `stereo`. */

import { checkDisplay, type Display } from '../modes/display.ts';
import type { Format } from '../modes/dxgi-formats.ts';
import { enumeration } from '../modes/enumeration.ts';
import type { Mode } from '../modes/mode.ts';
import type { ModeList } from '../modes/mode-list.ts';
import { ALL_VARIANTS, INTERLACED, STEREO, type VariantBits, withScaling } from '../modes/variants.ts';
import { Problem } from '../problems.ts';

const FLAG = { INTERLACED: 1, SCALING: 2, STEREO: 4, DISABLED_STEREO: 8 };
export const ENUM_MODES = enumeration('DXGI_ENUM_MODES_', FLAG);
export const ALL_ENUM_MODES = FLAG.INTERLACED | FLAG.SCALING | FLAG.STEREO | FLAG.DISABLED_STEREO;

export interface ListOptions {
  readonly format?: Format;
  readonly flags?: number;
  /** The size of the caller's buffer, in modes. */
  readonly capacity?: number;
}

/** The modes of a list that a call returns; `modesOf` spells them out. */
export interface Listing {
  readonly list: ModeList;
  readonly format: Format;
  readonly variants: VariantBits;
  readonly count: number;
}

export function getDisplayModeList(display: Display, options: ListOptions): Listing {
  checkDisplay(display);
  const { format = display.desktop.format, flags = 0, capacity } = options;

  let variants = ALL_VARIANTS;
  if (!(flags & FLAG.INTERLACED)) variants &= ~INTERLACED;
  if (!(flags & FLAG.SCALING)) variants &= ~withScaling('DXGI_MODE_SCALING_STRETCHED');
  if (!(flags & (display.stereoEnabled ? FLAG.STEREO : FLAG.DISABLED_STEREO))) variants &= ~STEREO;

  const count = display.list.count(variants, format);
  if (capacity !== undefined && count > capacity) {
    const detail = `capacity is ${capacity} but the list has ${count} modes. Ask again with capacity=${count}.`;
    throw new Problem('more-data', detail, { required: count });
  }
  return { list: display.list, format, variants, count };
}

export function modesOf({ list, variants, format }: Listing): Mode[] {
  const modes: Mode[] = [];
  list.visit(variants, format, (row, variant) => modes.push(list.mode(row, variant, format)));
  return modes;
}
