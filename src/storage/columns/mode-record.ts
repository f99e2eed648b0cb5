import { FORMATS } from '../../modes/dxgi-formats.ts';
import { type Mode, SCALINGS, SCANLINE_ORDERINGS } from '../../modes/mode.ts';
import { nameOf } from './sdk-numbers.ts';

/** The eight UINTs of DXGI_MODE_DESC1. */
export type ModeRecord = [number, number, number, number, number, number, number, number];

export function encodeMode(mode: Mode): ModeRecord {
  return [
    mode.width,
    mode.height,
    mode.refreshRate.numerator,
    mode.refreshRate.denominator,
    FORMATS.numberOf(mode.format),
    SCANLINE_ORDERINGS.numberOf(mode.scanlineOrdering),
    SCALINGS.numberOf(mode.scaling),
    Number(mode.stereo),
  ];
}

export function decodeMode([
  width,
  height,
  numerator,
  denominator,
  format,
  ordering,
  scaling,
  stereo,
]: ModeRecord): Mode {
  return {
    width,
    height,
    refreshRate: { numerator, denominator },
    format: nameOf(FORMATS, format),
    scanlineOrdering: nameOf(SCANLINE_ORDERINGS, ordering),
    scaling: nameOf(SCALINGS, scaling),
    stereo: stereo === 1,
  };
}
