import { FORMATS } from '../../modes/dxgi-formats.ts';
import type { Enumeration } from '../../modes/enumeration.ts';
import { type Mode, SCALINGS, SCANLINE_ORDERINGS } from '../../modes/mode.ts';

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

/** The name behind an SDK number from the database. */
export function nameOf<Name extends string>(enumeration: Enumeration<Name>, number: number): Name {
  const name = enumeration.nameOf(number);
  if (name === undefined) throw new Error(`The database holds ${number}, which is no ${enumeration.prefix}* value.`);
  return name;
}

export function namesOf<Name extends string>(enumeration: Enumeration<Name>, numbers: readonly number[]): Name[] {
  return numbers.map((number) => nameOf(enumeration, number));
}
