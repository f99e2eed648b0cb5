/** The formats in which an output can be asked, and what a device can do with each. */
import { checkDisplay, type Display, scannedOutBy } from '../modes/display.ts';
import { FORMATS, type Format } from '../modes/dxgi-formats.ts';
import { DISPLAY_FORMATS, type FeatureLevel, FLIP_MODEL_FORMATS, formatBit, formatsAtLevel } from '../modes/formats.ts';
import { ALL_VARIANTS } from '../modes/variants.ts';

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
