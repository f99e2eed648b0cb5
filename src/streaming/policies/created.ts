/** The mode that an output with `createsModes` makes for a client. The service promises by this rule, and `apply` acts on it. */
import type { Candidates } from '../../modes/candidates.ts';
import { completeDesktopMode, type Display, scannedOutBy } from '../../modes/display.ts';
import { formatBit } from '../../modes/formats.ts';
import { isInterlaced, type Mode, type Timing } from '../../modes/mode.ts';
import { hertz } from '../../modes/rate.ts';
import { spanOf } from '../../modes/spans.ts';
import { fitOf } from '../fit.ts';
import type { PolicyOptions } from './policy.ts';

/** No monitor shows less than film's 23.976 Hz. */
const MIN_HERTZ = 23;
/** As of 119.88 Hz on 60. */
const MAX_JUDDER = 0.01;

/** An aligned client's own mode or, above the cap, its shape at the largest size under it. A side may come to 0. */
export function idealMode({ width, height, refreshRate }: Timing, options: PolicyOptions): Timing {
  const { maxWidth = width, maxHeight = height, align = 1 } = options;
  const down = (side: number): number => Math.floor(side / align) * align;
  return {
    width: down(Math.min(width, maxWidth, (width * maxHeight) / height)),
    height: down(Math.min(height, maxHeight, (height * maxWidth) / width)),
    refreshRate,
  };
}

/** A monitor may stay dark in a new mode, so none is made where a listed one shows the same picture as evenly. */
function isServed(own: Timing, candidates: Candidates): boolean {
  const { list } = candidates;
  for (let size = 0; size < list.sizeCount; size++) {
    if (list.sizeWidth(size) !== own.width || list.sizeHeight(size) !== own.height) continue;
    for (let { start: row, end } = spanOf(list, size); row < end; row++) {
      const { smoothness, judder } = fitOf(list.timing(row), own);
      const isEven = smoothness === 1 && judder <= MAX_JUDDER;
      if (isEven && candidates.has(row) && !isInterlaced(candidates.firstOfTiming(row))) return true;
    }
  }
  return false;
}

/** A created mode is progressive and mono, in a format that the output has. */
function canCreate(display: Display, target: Mode, { device }: PolicyOptions): boolean {
  const { format } = target;
  if (!display.createsModes || target.stereo || isInterlaced(target)) return false;
  if (device !== undefined && !(formatBit(format) & scannedOutBy(device, display))) return false;
  return display.list.formats.includes(format) || display.list.has(format);
}

/** `candidates` are the listed modes that could answer. */
export function modeToCreate(
  display: Display,
  candidates: Candidates,
  target: Mode,
  options: PolicyOptions,
): Mode | undefined {
  if (!canCreate(display, target, options)) return undefined;
  const own = idealMode(target, options);
  const isWorthMaking = own.width * own.height > 0 && hertz(own.refreshRate) >= MIN_HERTZ && !isServed(own, candidates);
  return isWorthMaking ? completeDesktopMode({ format: target.format, ...own }, display.list) : undefined;
}
