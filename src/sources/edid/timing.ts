/** A timing as the standards state it, and what the blocks of an EDID add up to. */
import type { Timing } from '../../modes/mode.ts';
import { reducedRate } from '../../modes/rate.ts';
import { isUsableRate } from '../host.ts';
import type { Warn } from '../warnings.ts';

/** An interlaced timing has the frame's height and the field rate. */
export interface EdidTiming extends Timing {
  readonly interlaced: boolean;
}

/** The totals include blanking, and are those of a whole frame. */
export type Raster = readonly [
  width: number,
  height: number,
  pixelClockKhz: number,
  totalWidth: number,
  totalHeight: number,
  scan?: 'interlaced',
];

export interface Findings {
  /** Undefined stands for a code that is unused, reserved or nonsense. */
  readonly timings: (EdidTiming | undefined)[];
  /** The timings that are spelt out in full, in the EDID's order. */
  readonly detailed: (EdidTiming | undefined)[];
  /** Those that DisplayID marks as preferred. */
  readonly preferred: (EdidTiming | undefined)[];
  /** The VICs of the CTA-861 video data blocks, in the order by which HDMI's 3D fields refer to them. */
  readonly vics: number[];
  /** The payloads of the HDMI vendor-specific data blocks. */
  readonly hdmi: Buffer[];
  name?: string;
  /** 10 bits a colour or more, which many SDR monitors have too. */
  deepColour?: boolean;
  /** The ST 2084 transfer function. */
  hdr: boolean;
  readonly warn: Warn;
}

/** Undefined if a size, a total or the clock is 0. */
export function rasterTiming(raster: Raster): EdidTiming | undefined {
  const [width, height, pixelClockKhz, totalWidth, totalHeight, scan] = raster;
  const interlaced = scan === 'interlaced';
  const refreshRate = reducedRate(pixelClockKhz * 1000 * (interlaced ? 2 : 1), totalWidth * totalHeight);
  return width > 0 && height > 0 && isUsableRate(refreshRate) ? { width, height, refreshRate, interlaced } : undefined;
}

/** A timing whose blanking the source works out by a formula (GTF, CVT or OVT), at the rate that it aims for. */
export function nominalTiming(width: number, height: number, hz: number, interlaced = false): EdidTiming {
  return { width, height, refreshRate: { numerator: hz, denominator: 1 }, interlaced };
}

/** The timing at 1000/1001 of a whole rate. */
export function ntscTwin({ width, height, interlaced }: EdidTiming, hz: number): EdidTiming {
  return { width, height, refreshRate: reducedRate(hz * 1000, 1001), interlaced };
}

export function timingTable(rasters: Record<number, Raster>): ReadonlyMap<number, EdidTiming | undefined> {
  return new Map(Object.entries(rasters).map(([code, raster]) => [Number(code), rasterTiming(raster)]));
}
