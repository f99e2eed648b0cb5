/**
 * A variant is one of the 24 combinations of scanline ordering, scaling and stereo. They are numbered in list
 * order, so a set of them fits one integer and its lowest bit is the first in the list. Stored lists hold
 * these numbers: they cannot change without a migration.
 */
import { SCALINGS, SCANLINE_ORDERINGS, type Scaling, type ScanlineOrdering } from './mode.ts';

export interface Variant {
  readonly scanlineOrdering: ScanlineOrdering;
  readonly scaling: Scaling;
  readonly stereo: boolean;
}

/** A set of variants: bit n stands for `VARIANTS[n]`. */
export type VariantBits = number;

export const VARIANTS: readonly Variant[] = SCANLINE_ORDERINGS.names.flatMap((scanlineOrdering) =>
  SCALINGS.names.flatMap((scaling) => [false, true].map((stereo) => ({ scanlineOrdering, scaling, stereo }))),
);

function variantsWhere(test: (variant: Variant) => boolean): VariantBits {
  return VARIANTS.reduce((bits, variant, index) => (test(variant) ? bits | (1 << index) : bits), 0);
}

const BY_ORDERING = SCANLINE_ORDERINGS.names.map((name) => variantsWhere((each) => each.scanlineOrdering === name));
const BY_SCALING = SCALINGS.names.map((name) => variantsWhere((each) => each.scaling === name));

export function withOrdering(ordering: ScanlineOrdering): VariantBits {
  return BY_ORDERING[SCANLINE_ORDERINGS.names.indexOf(ordering)] as VariantBits;
}

export function withScaling(scaling: Scaling): VariantBits {
  return BY_SCALING[SCALINGS.names.indexOf(scaling)] as VariantBits;
}

export const MONO: VariantBits = variantsWhere(({ stereo }) => !stereo);
export const STEREO: VariantBits = variantsWhere(({ stereo }) => stereo);
export const ALL_VARIANTS: VariantBits = MONO | STEREO;
export const INTERLACED: VariantBits =
  withOrdering('DXGI_MODE_SCANLINE_ORDER_UPPER_FIELD_FIRST') |
  withOrdering('DXGI_MODE_SCANLINE_ORDER_LOWER_FIELD_FIRST');

/** The variant of a stored mode, which is progressive, unscaled and mono unless it says otherwise. */
export function variantBit(mode: Partial<Variant>): VariantBits {
  return (
    withOrdering(mode.scanlineOrdering ?? 'DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE') &
    withScaling(mode.scaling ?? 'DXGI_MODE_SCALING_UNSPECIFIED') &
    (mode.stereo ? STEREO : MONO)
  );
}
