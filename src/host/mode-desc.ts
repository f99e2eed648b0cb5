/** Between a Mode and the numbers of a DXGI_MODE_DESC1. */
import { FORMATS } from '../modes/dxgi-formats.ts';
import { type Mode, SCALINGS, SCANLINE_ORDERINGS } from '../modes/mode.ts';
import type { ModeDesc } from './host.ts';

/** Undefined if the SDK has no name for one of the numbers. */
export function modeOf(desc: ModeDesc): Mode | undefined {
  const format = FORMATS.nameOf(desc.Format);
  const scanlineOrdering = SCANLINE_ORDERINGS.nameOf(desc.ScanlineOrdering);
  const scaling = SCALINGS.nameOf(desc.Scaling);
  if (format === undefined || scanlineOrdering === undefined || scaling === undefined) return undefined;
  return {
    width: desc.Width,
    height: desc.Height,
    refreshRate: { numerator: desc.RefreshRate.Numerator, denominator: desc.RefreshRate.Denominator },
    format,
    scanlineOrdering,
    scaling,
    stereo: desc.Stereo !== 0,
  };
}

export function descOf(mode: Mode): ModeDesc {
  return {
    Width: mode.width,
    Height: mode.height,
    RefreshRate: { Numerator: mode.refreshRate.numerator, Denominator: mode.refreshRate.denominator },
    Format: FORMATS.numberOf(mode.format),
    ScanlineOrdering: SCANLINE_ORDERINGS.numberOf(mode.scanlineOrdering),
    Scaling: SCALINGS.numberOf(mode.scaling),
    Stereo: Number(mode.stereo),
  };
}
