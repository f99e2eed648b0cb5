/** Refresh rates: DXGI_RATIONAL, kept as given and compared by exact value. */

export interface Rate {
  readonly numerator: number;
  readonly denominator: number;
}

export const UINT_MAX = 0xffff_ffff;

export function hertz(rate: Rate): number {
  return rate.numerator / rate.denominator;
}

/** Negative, 0 or positive as n1/d1 is below, equal to or above n2/d2. */
export function compareFractions(n1: number, d1: number, n2: number, d2: number): number {
  const left = n1 * d2;
  const right = n2 * d1;
  // Rounding keeps order, so doubles can only be wrong by calling two large products equal.
  if (left !== right || left <= Number.MAX_SAFE_INTEGER) return left - right;
  return Number(BigInt(n1) * BigInt(d2) - BigInt(n2) * BigInt(d1));
}

export function compareRates(a: Rate, b: Rate): number {
  return compareFractions(a.numerator, a.denominator, b.numerator, b.denominator);
}

/** Negative, 0 or positive as `a` is nearer to the target than `b`, as near, or farther. */
export function compareRateDistances(a: Rate, b: Rate, target: Rate): number {
  const [hzA, hzB, hzTarget] = [hertz(a), hertz(b), hertz(target)];
  const difference = Math.abs(hzA - hzTarget) - Math.abs(hzB - hzTarget);
  const roundingError = 4 * Number.EPSILON * (hzA + hzB + hzTarget);
  if (Math.abs(difference) > roundingError) return difference;
  if (compareRates(a, b) === 0) return 0;
  return Number(scaledDistance(a, target) * BigInt(b.denominator) - scaledDistance(b, target) * BigInt(a.denominator));
}

/** |rate - target|, times both denominators. */
function scaledDistance(rate: Rate, target: Rate): bigint {
  const distance =
    BigInt(rate.numerator) * BigInt(target.denominator) - BigInt(target.numerator) * BigInt(rate.denominator);
  return distance < 0n ? -distance : distance;
}

/** The share by which a rate may miss its aim and still count, so that 59.94 meets 60; a hair more for rounding. */
const RATE_SLACK = 0.01 + 4 * Number.EPSILON;

export function meetsRate(hz: number, neededHz: number): boolean {
  return hz / neededHz >= 1 - RATE_SLACK;
}

/**
 * The fraction of two whole numbers in lowest terms. Where that does not fit two UINTs, the first of its
 * continued-fraction approximations that a double cannot tell from it, or the last that fits.
 */
export function reducedRate(numerator: number | bigint, denominator: number | bigint): Rate {
  const value = Number(numerator) / Number(denominator);
  let [dividend, divisor] = [BigInt(numerator), BigInt(denominator)];
  let previous: Rate = { numerator: 0, denominator: 1 };
  let current: Rate = { numerator: 1, denominator: 0 };
  let sameDouble: Rate | undefined;
  while (divisor > 0n) {
    const term = Number(dividend / divisor);
    const next = {
      numerator: term * current.numerator + previous.numerator,
      denominator: term * current.denominator + previous.denominator,
    };
    if (!(next.numerator <= UINT_MAX && next.denominator <= UINT_MAX)) return sameDouble ?? current;
    [previous, current] = [current, next];
    [dividend, divisor] = [divisor, dividend % divisor];
    if (hertz(current) === value) sameDouble ??= current;
  }
  return current;
}

/**
 * Reads "60", "60000/1001" or "59.94" (2997/50). A decimal too long for two UINTs is a printed double, and
 * stands for the fraction that prints so: 59.94005994005994 is 60000/1001. Undefined if the text is no such rate.
 */
export function parseRate(text: string): Rate | undefined {
  const parts = /^\s*(\d{1,10})(?:\s*\/\s*(\d{1,10})|\.(\d{1,20}))?\s*$/.exec(text);
  if (!parts) return undefined;
  const [, whole = '', denominator = '1', decimals] = parts;
  if (decimals === undefined) {
    const rate = { numerator: Number(whole), denominator: Number(denominator) };
    return rate.numerator <= UINT_MAX && rate.denominator <= UINT_MAX ? rate : undefined;
  }
  const rate = reducedRate(BigInt(whole + decimals), 10n ** BigInt(decimals.length));
  const value = Number(text);
  return Math.abs(hertz(rate) - value) <= value * 1e-12 ? rate : undefined;
}

export function rateText({ numerator, denominator }: Rate): string {
  return denominator === 1 ? String(numerator) : `${numerator}/${denominator}`;
}
