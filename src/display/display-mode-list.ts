/** IDXGIOutput1::GetDisplayModeList1, and the formats in which it can be asked. */
import { Problem } from '../problems.ts';
import { checkDisplay, type Display, scannedOutBy } from './display.ts';
import { FORMATS, type Format } from './dxgi-formats.ts';
import { enumeration } from './enumeration.ts';
import { DISPLAY_FORMATS, type FeatureLevel, FLIP_MODEL_FORMATS, formatBit, formatsAtLevel } from './formats.ts';
import type { ModeList } from './mode-list.ts';
import { ALL_VARIANTS, INTERLACED, STEREO, type VariantBits, withScaling } from './variants.ts';

const FLAG = { INTERLACED: 1, SCALING: 2, STEREO: 4, DISABLED_STEREO: 8 };
export const ENUM_MODES = enumeration('DXGI_ENUM_MODES_', FLAG);
export const ALL_ENUM_MODES = FLAG.INTERLACED | FLAG.SCALING | FLAG.STEREO | FLAG.DISABLED_STEREO;

export interface ListOptions {
  readonly format?: Format;
  readonly flags?: number;
  /** The size of the caller's buffer, in modes. */
  readonly capacity?: number;
}

/** The modes of a list that a call returns; `list.visit(variants, format, ...)` yields them in order. */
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

export interface FormatSupport {
  readonly format: Format;
  readonly modeCount: number;
  readonly scanOut: boolean;
  readonly bitbltModel: boolean;
  readonly flipModel: boolean;
}

export function formatSupport(display: Display, device: FeatureLevel = display.featureLevel): FormatSupport[] {
  checkDisplay(display, device);
  const { list } = display;
  return FORMATS.names
    .filter((format) => DISPLAY_FORMATS.includes(format) || list.formats.includes(format) || list.has(format))
    .map((format) => {
      const valid = formatBit(format) & formatsAtLevel(device);
      return {
        format,
        modeCount: list.count(ALL_VARIANTS, format),
        scanOut: (valid & scannedOutBy(device, display)) !== 0,
        bitbltModel: valid !== 0,
        flipModel: (valid & FLIP_MODEL_FORMATS) !== 0,
      };
    });
}
