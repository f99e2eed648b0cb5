/** The video fields of the HDMI vendor-specific data block: HDMI 1.4b, section 8.3.2. */
import { VIC_BY_HDMI_VIC } from './cta-table.ts';
import { field } from './fields.ts';

/** Every 3D sink shows these in 3D, where it shows them at all: 1080p24, and 720p and 1080i at 50 and 60 Hz. */
const MANDATORY_3D_VICS = [32, 4, 19, 5, 20];

export interface HdmiVideo {
  /** The 4K formats, as CTA-861 VICs. */
  readonly vics: number[];
  readonly stereoVics: number[];
}

/** The 3D fields refer to the first 16 of `listedVics`: to all, to those in a mask, or to each by its place. */
function stereoVicsIn(fields: Buffer, multi: number, listedVics: readonly number[]): number[] {
  const hasStructures = multi === 1 || multi === 2;
  let places = 0;
  if (hasStructures && field(fields, 0, 2) !== 0) {
    places = multi === 1 ? 0xffff : (field(fields, 2) << 8) | field(fields, 3);
  }
  for (let at = hasStructures ? multi * 2 : 0; at < fields.length; ) {
    const entry = field(fields, at);
    places |= 1 << (entry >> 4);
    // The side-by-side structures, from 8 up, have a byte of detail.
    at += entry & 0x08 ? 2 : 1;
  }
  return listedVics.filter((vic, place) => MANDATORY_3D_VICS.includes(vic) || (place < 16 && places & (1 << place)));
}

/** `payload` starts with the OUI. */
export function readHdmiVideo(payload: Buffer, listedVics: readonly number[]): HdmiVideo {
  const present = field(payload, 7);
  if (!(present & 0x20)) return { vics: [], stereoVics: [] };
  // Two bytes of latency may come first, and then two more for interlaced formats.
  const latencyBytes = present & 0x80 ? (present & 0x40 ? 4 : 2) : 0;
  const video = payload.subarray(8 + latencyBytes);
  const [flags, lengths] = [field(video, 0), field(video, 1)];
  const stereoAt = 2 + (lengths >> 5);
  const stereoFields = video.subarray(stereoAt, stereoAt + (lengths & 0x1f));
  return {
    vics: [...video.subarray(2, stereoAt)].flatMap((code) => VIC_BY_HDMI_VIC[code] ?? []),
    stereoVics: flags & 0x80 ? stereoVicsIn(stereoFields, (flags >> 5) & 3, listedVics) : [],
  };
}
