/**
 * FindClosestMatchingMode1 as one would first write it: an array of modes, filtered member by member. It shares no
 * code with the indexed matcher. A property test holds that one to it, and the benchmark measures it against it.
 */
import type { Mode } from '../src/modes/mode.ts';
import type { Rate } from '../src/modes/rate.ts';

const PROGRESSIVE = 'DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE';
const NO_ORDERING = 'DXGI_MODE_SCANLINE_ORDER_UNSPECIFIED';

type Filter = (modes: Mode[], target: Mode, desktop: Mode) => Mode[];

/** The modes that pass the first test that any passes; else all. */
function firstThatHolds(modes: Mode[], ...tests: ((mode: Mode) => boolean)[]): Mode[] {
  for (const test of tests) {
    const kept = modes.filter(test);
    if (kept.length > 0) return kept;
  }
  return modes;
}

const isInterlaced = (mode: Mode): boolean => mode.scanlineOrdering.endsWith('FIELD_FIRST');
const twinOf = (format: string): string => (format.endsWith('_SRGB') ? format.slice(0, -5) : `${format}_SRGB`);

const byOrdering: Filter = (modes, target) =>
  firstThatHolds(
    modes,
    (mode) => mode.scanlineOrdering === target.scanlineOrdering,
    (mode) => isInterlaced(target) && isInterlaced(mode),
  );

const byScaling: Filter = (modes, target) => firstThatHolds(modes, (mode) => mode.scaling === target.scaling);

const byFormat: Filter = (modes, target, desktop) => {
  const formats = [target.format, twinOf(target.format), desktop.format, twinOf(desktop.format)];
  return firstThatHolds(modes, ...formats.map((format) => (mode: Mode) => mode.format === format));
};

const bySize: Filter = (modes, target) => {
  const same = modes.filter(({ width, height }) => width === target.width && height === target.height);
  if (same.length > 0) return same;
  const distances = modes.map(({ width, height }) => {
    const difference = BigInt(width) * BigInt(height) - BigInt(target.width) * BigInt(target.height);
    return difference < 0n ? -difference : difference;
  });
  const least = distances.reduce((a, b) => (b - a < 0n ? b : a));
  return modes.filter((_mode, index) => distances[index] === least);
};

const byRate: Filter = (modes, { refreshRate: target }) => {
  const distance = ({ numerator, denominator }: Rate): [top: bigint, bottom: bigint] => {
    const top = BigInt(numerator) * BigInt(target.denominator) - BigInt(target.numerator) * BigInt(denominator);
    return [top < 0n ? -top : top, BigInt(denominator)];
  };
  const distances = modes.map((mode) => distance(mode.refreshRate));
  const [top, bottom] = distances.reduce((a, b) => (b[0] * a[1] < a[0] * b[1] ? b : a));
  const isLeast = distances.map((each) => each[0] * bottom === top * each[1]);
  return modes.filter((_mode, index) => isLeast[index]);
};

/** `modes` are in list order. `scanOut` holds the formats of the device, if there is one. */
export function plainMatch(modes: Mode[], desktop: Mode, request: Mode, scanOut?: readonly string[]): Mode | undefined {
  let left = modes.filter(
    (mode) =>
      mode.stereo === request.stereo && (scanOut ? scanOut.includes(mode.format) : mode.format === request.format),
  );
  if (left.length === 0) return undefined;
  const lean: Mode = desktop.scanlineOrdering === NO_ORDERING ? { ...desktop, scanlineOrdering: PROGRESSIVE } : desktop;
  const steps: [specified: boolean, filter: Filter][] = [
    [request.scanlineOrdering !== NO_ORDERING, byOrdering],
    [request.scaling !== 'DXGI_MODE_SCALING_UNSPECIFIED', byScaling],
    [request.format !== 'DXGI_FORMAT_UNKNOWN', byFormat],
    [request.width !== 0, bySize],
    [request.refreshRate.numerator !== 0 && request.refreshRate.denominator !== 0, byRate],
  ];
  for (const [specified, filter] of steps) if (specified) left = filter(left, request, lean);
  for (const [specified, filter] of steps) if (!specified) left = filter(left, lean, lean);
  return left[0];
}
