import type { Format } from './dxgi-formats.ts';
import { enumeration, type NameIn } from './enumeration.ts';
import { compareRates, type Rate } from './rate.ts';

export const SCANLINE_ORDERINGS = enumeration('DXGI_MODE_SCANLINE_ORDER_', {
  UNSPECIFIED: 0,
  PROGRESSIVE: 1,
  UPPER_FIELD_FIRST: 2,
  LOWER_FIELD_FIRST: 3,
});
export const SCALINGS = enumeration('DXGI_MODE_SCALING_', { UNSPECIFIED: 0, CENTERED: 1, STRETCHED: 2 });

export type ScanlineOrdering = NameIn<typeof SCANLINE_ORDERINGS>;
export type Scaling = NameIn<typeof SCALINGS>;

export interface Timing {
  readonly width: number;
  readonly height: number;
  readonly refreshRate: Rate;
}

export type Size = Pick<Timing, 'width' | 'height'>;

/** DXGI_MODE_DESC1. In a request, 0, UNKNOWN and UNSPECIFIED leave a member open. */
export interface Mode extends Timing {
  readonly format: Format;
  readonly scanlineOrdering: ScanlineOrdering;
  readonly scaling: Scaling;
  readonly stereo: boolean;
}

/** A mode as a profile gives it. With no format, it exists in each of the output's formats. */
export type StoredMode = Timing & Partial<Mode>;

/** What a match resolves, in Microsoft's order. */
export const MEMBERS = ['scanlineOrdering', 'scaling', 'format', 'resolution', 'refreshRate'] as const;
export type Member = (typeof MEMBERS)[number];

const NO_RATE: Rate = { numerator: 0, denominator: 0 };

/** Fills what a request leaves out with the values that mean "unspecified". */
export function modeToMatch(given: Partial<Mode>): Mode {
  return {
    width: given.width ?? 0,
    height: given.height ?? 0,
    refreshRate: given.refreshRate ?? NO_RATE,
    format: given.format ?? 'DXGI_FORMAT_UNKNOWN',
    scanlineOrdering: given.scanlineOrdering ?? 'DXGI_MODE_SCANLINE_ORDER_UNSPECIFIED',
    scaling: given.scaling ?? 'DXGI_MODE_SCALING_UNSPECIFIED',
    stereo: given.stereo ?? false,
  };
}

/** The DXGI_MODE_DESC of the older calls. */
export function legacyMode({ stereo: _, ...mode }: Mode): Omit<Mode, 'stereo'> {
  return mode;
}

export function specifies(request: Mode, member: Member): boolean {
  switch (member) {
    case 'scanlineOrdering':
      return request.scanlineOrdering !== 'DXGI_MODE_SCANLINE_ORDER_UNSPECIFIED';
    case 'scaling':
      return request.scaling !== 'DXGI_MODE_SCALING_UNSPECIFIED';
    case 'format':
      return request.format !== 'DXGI_FORMAT_UNKNOWN';
    case 'resolution':
      return request.width !== 0;
    case 'refreshRate':
      return request.refreshRate.numerator !== 0 && request.refreshRate.denominator !== 0;
  }
}

export function agreeOn(member: Member, a: Mode, b: Mode): boolean {
  switch (member) {
    case 'scanlineOrdering':
      return a.scanlineOrdering === b.scanlineOrdering;
    case 'scaling':
      return a.scaling === b.scaling;
    case 'format':
      return a.format === b.format;
    case 'resolution':
      return a.width === b.width && a.height === b.height;
    case 'refreshRate':
      return compareRates(a.refreshRate, b.refreshRate) === 0;
  }
}

/** The members that the request specifies and the answer does not equal. */
export function differences(request: Mode, answer: Mode): Member[] {
  return MEMBERS.filter((member) => specifies(request, member) && !agreeOn(member, request, answer));
}

export function compareTimings(a: Timing, b: Timing): number {
  return a.width - b.width || a.height - b.height || compareRates(a.refreshRate, b.refreshRate);
}

/** From a listed mode to the picture on the output, or back. */
export function turned({ sideways }: { readonly sideways?: boolean }, { width, height, refreshRate }: Timing): Timing {
  return sideways ? { width: height, height: width, refreshRate } : { width, height, refreshRate };
}

export function isInterlaced({ scanlineOrdering }: Pick<StoredMode, 'scanlineOrdering'>): boolean {
  return scanlineOrdering?.endsWith('FIELD_FIRST') ?? false;
}
