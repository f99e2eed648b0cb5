/** The timings behind the established-timing bits of VESA E-EDID 1.4, from each bitmap's highest bit on. */
import { DMT_TIMINGS } from './dmt-table.ts';
import { type EdidTiming, type Raster, rasterTiming } from './timing.ts';

/** A DMT id, or the raster of an IBM or Apple timing that DMT lacks. */
function timings(entries: readonly (number | Raster)[]): (EdidTiming | undefined)[] {
  return entries.map((entry) => (typeof entry === 'number' ? DMT_TIMINGS.get(entry) : rasterTiming(entry)));
}

/** Section 3.8. */
export const ESTABLISHED_I_AND_II = timings([
  [720, 400, 28320, 900, 449],
  [720, 400, 35500, 900, 449],
  0x04,
  [640, 480, 30240, 864, 525],
  0x05,
  0x06,
  0x08,
  0x09,
  0x0a,
  0x0b,
  [832, 624, 57284, 1152, 667],
  0x0f,
  0x10,
  0x11,
  0x12,
  0x24,
  [1152, 870, 100000, 1456, 915],
]);

/** Section 3.10.3.9. */
export const ESTABLISHED_III = timings([
  0x01, 0x02, 0x03, 0x07, 0x0e, 0x0c, 0x13, 0x15, 0x16, 0x17, 0x18, 0x19, 0x20, 0x21, 0x23, 0x25, 0x27, 0x2e, 0x2f,
  0x30, 0x31, 0x29, 0x2a, 0x2b, 0x2c, 0x39, 0x3a, 0x3b, 0x3c, 0x33, 0x34, 0x35, 0x36, 0x37, 0x3e, 0x3f, 0x41, 0x42,
  0x44, 0x45, 0x46, 0x47, 0x49, 0x4a,
]);
