/** VESA Video Timing Block Extension (VTB-EXT), release A: three counts, then that many timings of each kind. */
import { cvtTimings, DESCRIPTOR_BYTES, detailedTiming, standardTiming } from './base-block.ts';
import { field, records } from './fields.ts';
import type { Findings } from './timing.ts';

export function readVideoTimingBlock(block: Buffer, found: Findings): void {
  let rest = block.subarray(5, -1);
  function take(countAt: number, length: number): Buffer[] {
    const taken = rest.subarray(0, field(block, countAt) * length);
    rest = rest.subarray(taken.length);
    return records(taken, length);
  }
  found.detailed.push(...take(2, DESCRIPTOR_BYTES).map(detailedTiming));
  found.timings.push(...take(3, 3).flatMap(cvtTimings));
  found.timings.push(...take(4, 2).map((code) => standardTiming(code)));
}
