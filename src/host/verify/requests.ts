/** The requests of a recording: drawn around an output's own modes, and the same on every run. */
import { DISPLAY_FORMATS, type FeatureLevel } from '../../modes/formats.ts';
import { type Mode, SCALINGS, SCANLINE_ORDERINGS } from '../../modes/mode.ts';
import type { ModeList } from '../../modes/mode-list.ts';
import type { Rate } from '../../modes/rate.ts';

export interface MatchRequest {
  readonly request: Partial<Mode>;
  readonly device?: FeatureLevel;
}

const REQUESTS_PER_OUTPUT = 500;
const SEED = 0x6d6f6465;

/** Screens that clients have and hosts often lack: laptops, handhelds, tablets, phones and ultrawides. */
const CLIENT_SIZES = [
  [1280, 800],
  [1366, 768],
  [1920, 1080],
  [1920, 1200],
  [2256, 1504],
  [2360, 1640],
  [2400, 1080],
  [2560, 1440],
  [3440, 1440],
  [3840, 2160],
  [1080, 1920],
] as const;

const CLIENT_RATES: readonly Rate[] = [
  ...[24, 30, 50, 60, 75, 90, 120, 144, 240].map((numerator) => ({ numerator, denominator: 1 })),
  { numerator: 60000, denominator: 1001 },
];

/** Marsaglia's xorshift32: each call gives a whole number from 0 up to, but not including, `limit`. */
function randomBelow(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

/** Every request is a valid call, since agreeing on a refusal says little of matching. The list has a mode. */
export function drawRequests(list: ModeList, devices: readonly FeatureLevel[]): MatchRequest[] {
  const below = randomBelow(SEED);
  const pick = <T>(values: readonly T[]): T => values[below(values.length)] as T;
  const oneIn = (count: number): boolean => below(count) === 0;
  const formats = list.formatsWithModes();
  const hasStereo = list.storedModes().some(({ stereo }) => stereo);

  function draw(): MatchRequest {
    const row = below(list.rowCount);
    const listed = list.timing(row);
    const nudged = (pixels: number): number => Math.max(1, pixels + below(201) - 100);
    const [width, height] = pick<readonly number[]>([
      [listed.width, listed.height],
      [nudged(listed.width), nudged(listed.height)],
      pick(CLIENT_SIZES),
      [],
    ]);
    const refreshRate = pick([listed.refreshRate, list.rate(below(list.rowCount)), pick(CLIENT_RATES), undefined]);
    const device = devices.length > 0 && oneIn(4) ? pick(devices) : undefined;
    // Only a device lets the format be left open, or be one that the output lacks.
    const format = device === undefined ? pick(formats) : pick([pick(DISPLAY_FORMATS), undefined]);
    const scanlineOrdering = oneIn(4) ? pick(SCANLINE_ORDERINGS.names.slice(1)) : undefined;
    const scaling = oneIn(4) ? pick(SCALINGS.names.slice(1)) : undefined;
    const stereo = hasStereo && oneIn(8) ? true : undefined;
    return { request: { width, height, refreshRate, format, scanlineOrdering, scaling, stereo }, device };
  }

  return Array.from({ length: REQUESTS_PER_OUTPUT }, draw);
}
