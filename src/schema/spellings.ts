/** The other ways in which people and serialisers write a value, each turned into the form that OpenAPI states. */
import { D3D9_FORMATS } from '../modes/d3d9-formats.ts';
import { FORMATS } from '../modes/dxgi-formats.ts';
import type { Enumeration } from '../modes/enumeration.ts';
import { FEATURE_LEVELS } from '../modes/formats.ts';
import { SCALINGS, SCANLINE_ORDERINGS } from '../modes/mode.ts';
import { parseRate } from '../modes/rate.ts';

/** Returns the standard spelling, or the value as it came if it has none. Validation follows. */
export type Respell = (value: unknown) => unknown;

const WHOLE_NUMBER = /^(\d{1,10}|0x[\da-f]{1,8})$/i;

export function wholeNumber(value: unknown): unknown {
  return typeof value === 'string' && WHOLE_NUMBER.test(value) ? Number(value) : value;
}

export function decimalNumber(value: unknown): unknown {
  return typeof value === 'string' && /^-?(\d+(\.\d*)?|\.\d+)(e-?\d+)?$/i.test(value) ? Number(value) : value;
}

export function booleanInBody(value: unknown): unknown {
  return value === 0 || value === 1 ? value === 1 : value;
}

export function booleanInText(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (/^(true|1)$/i.test(value)) return true;
  return /^(false|0)$/i.test(value) ? false : value;
}

export function rate(value: unknown): unknown {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0) return { numerator: value, denominator: 1 };
  return typeof value === 'number' || typeof value === 'string' ? (parseRate(String(value)) ?? value) : value;
}

/** One of `names` in any case, with or without `prefix`. */
export function nameAmong(names: readonly string[], prefix = ''): Respell {
  const spellings = new Map<string, string>();
  for (const name of names) {
    for (const form of [name, name.slice(prefix.length)]) spellings.set(form, name).set(form.toLowerCase(), name);
  }
  return (value) =>
    typeof value === 'string' ? (spellings.get(value) ?? spellings.get(value.toLowerCase()) ?? value) : value;
}

/** A name in any case, with or without its prefix, or its SDK number. */
export function memberOf(enumeration: Enumeration, otherNumbers?: string): Respell {
  const byName = nameAmong(enumeration.names, enumeration.prefix);
  return (value) => {
    const name = byName(value);
    if (typeof name === 'string' && name.startsWith(enumeration.prefix)) return name;
    const number = wholeNumber(value);
    return typeof number === 'number' ? (enumeration.nameOf(number) ?? otherNumbers ?? value) : value;
  };
}

/** By the title of a schema. */
export const SDK_SPELLINGS: Readonly<Record<string, Respell>> = {
  Format: memberOf(FORMATS),
  ScanlineOrdering: memberOf(SCANLINE_ORDERINGS),
  Scaling: memberOf(SCALINGS),
  FeatureLevel: memberOf(FEATURE_LEVELS),
  D3d9DisplayFormat: memberOf(D3D9_FORMATS),
  // Drivers add FOURCC codes of their own, so every number is some D3DFORMAT.
  D3d9Format: memberOf(D3D9_FORMATS, 'D3DFMT_UNKNOWN'),
};
