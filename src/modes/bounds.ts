/** The extremes of some timings, by which a search can pass over all of them at once. */

export interface Range {
  min: number;
  max: number;
}

export interface Bounds {
  readonly width: Range;
  readonly height: Range;
  /** Width over height. */
  readonly aspect: Range;
  readonly hz: Range;
}

export function spans({ min, max }: Range, value: number): boolean {
  return min <= value && value <= max;
}

export function emptyBounds(): Bounds {
  const none = (): Range => ({ min: Number.POSITIVE_INFINITY, max: 0 });
  return { width: none(), height: none(), aspect: none(), hz: none() };
}

function stretch(range: Range, value: number): void {
  if (value < range.min) range.min = value;
  if (value > range.max) range.max = value;
}

/** Widens the bounds to hold a timing. */
export function include(bounds: Bounds, width: number, height: number, hz: number): void {
  stretch(bounds.width, width);
  stretch(bounds.height, height);
  stretch(bounds.aspect, width / height);
  stretch(bounds.hz, hz);
}

/** The bounds of the same timings with their sides swapped. */
export function turnedBounds({ width, height, aspect, hz }: Bounds): Bounds {
  return { width: height, height: width, aspect: { min: 1 / aspect.max, max: 1 / aspect.min }, hz };
}

/** A number from 0 to 2^13 that sizes share if their aspect ratios are within about 1%. */
export function shapeOf(width: number, height: number): number {
  return 4096 + Math.round(128 * Math.log(width / height));
}
