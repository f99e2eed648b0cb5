/** From the Video Identification Codes of CTA-861-H to timings. */
import { hertz } from '../../modes/rate.ts';
import { VIC_TIMINGS } from './cta-table.ts';
import { type EdidTiming, nominalTiming, ntscTwin } from './timing.ts';

/** Section 7.5.1: in a short video descriptor, 129 to 192 are the VICs 1 to 64, marked as native. */
export function vicOf(descriptor: number): number {
  return descriptor > 128 && descriptor <= 192 ? descriptor - 128 : descriptor;
}

/** Section 4.1: a format at a multiple of 6 Hz exists at 1000/1001 of it too, and Windows lists both. */
export function vicTimings(vic: number): EdidTiming[] {
  const timing = VIC_TIMINGS.get(vic);
  if (!timing) return [];
  const exact = hertz(timing.refreshRate);
  const hz = Math.round(exact);
  // The 240-line formats run at 60.054 Hz, which is neither.
  if (hz % 6 !== 0 || exact > hz) return [timing];
  return [nominalTiming(timing.width, timing.height, hz, timing.interlaced), ntscTwin(timing, hz)];
}
