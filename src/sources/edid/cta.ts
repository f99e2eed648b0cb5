/** The CTA-861 extension: CTA-861-H, sections 7.3 and 7.5. */
import { DESCRIPTOR_BYTES, readDescriptor } from './base-block.ts';
import { RID_SIZES } from './cta-table.ts';
import { codedTimings, typeVIITiming, typeXTimings } from './displayid-timings.ts';
import { field, records } from './fields.ts';
import { type EdidTiming, type Findings, nominalTiming, ntscTwin } from './timing.ts';
import { vicOf, vicTimings } from './vics.ts';

const TAGS = { video: 2, vendorSpecific: 3, videoFormat: 6, extended: 7 } as const;
const EXTENDED_TAGS = { hdrStaticMetadata: 6, only420: 14, typeVII: 34, typeVIII: 35, typeX: 42 } as const;

const HDMI_OUI = 0x000c03;
const ST_2084 = 0x04;

/** The multiples of 50 or 60 Hz in a video format descriptor, from bit 0 up. */
const RATE_FACTORS = [0.5, 1, 2, 4, 6, 8];

/** CTA-861.6: a size by its RID, and its rates by flags. A one-byte descriptor stands for 30 and 60 Hz. */
function videoFormatTimings(descriptor: Buffer, withTwins: boolean): EdidTiming[] {
  const [first, second, third] = [field(descriptor, 0), descriptor[1] ?? 0x83, field(descriptor, 2)];
  const size = RID_SIZES[first & 0x3f];
  if (!size) return [];
  const factors = RATE_FACTORS.filter((_, bit) => second & (1 << bit));
  const rates = [
    ...(first & 0x80 ? factors.map((factor) => factor * 50) : []),
    ...(second & 0x80 ? factors.map((factor) => factor * 60) : []),
    ...(first & 0x40 ? [24] : []),
    ...(third & 0x01 ? [48] : []),
    ...(second & 0x40 ? [144] : []),
  ];
  return rates.flatMap((hz) => {
    const timing = nominalTiming(...size, hz);
    return withTwins && hz % 6 === 0 ? [timing, ntscTwin(timing, hz)] : [timing];
  });
}

function readExtendedBlock(payload: Buffer, found: Findings): void {
  const [flags, data] = [field(payload, 1), payload.subarray(2)];
  switch (payload[0]) {
    case EXTENDED_TAGS.hdrStaticMetadata: // Section 7.5.13.
      found.hdr ||= (flags & ST_2084) !== 0;
      break;
    case EXTENDED_TAGS.only420: // Section 7.5.10.
      found.timings.push(...[...payload.subarray(1)].map(vicOf).flatMap(vicTimings));
      break;
    case EXTENDED_TAGS.typeVII: // Section 7.5.17, as are the next two.
      found.detailed.push(...records(data, 20).slice(0, 1).map(typeVIITiming));
      break;
    case EXTENDED_TAGS.typeVIII:
      found.timings.push(...codedTimings(flags, data, flags & 0x08 ? 2 : 1));
      break;
    case EXTENDED_TAGS.typeX:
      found.timings.push(...typeXTimings(flags, data));
      break;
  }
}

function readDataBlock(tag: number, payload: Buffer, found: Findings): void {
  switch (tag) {
    case TAGS.video:
      found.vics.push(...[...payload].map(vicOf));
      break;
    case TAGS.vendorSpecific:
      if (field(payload, 0, 3) === HDMI_OUI) found.hdmi.push(payload);
      break;
    case TAGS.videoFormat: {
      const flags = field(payload, 0);
      const descriptors = records(payload.subarray(1), (flags & 3) + 1);
      found.timings.push(...descriptors.flatMap((each) => videoFormatTimings(each, (flags & 0x40) !== 0)));
      break;
    }
    case TAGS.extended:
      readExtendedBlock(payload, found);
      break;
  }
}

/** Reads the data blocks that start before `end`. Each has a byte with its tag and length, then its payload. */
export function readDataBlocks(bytes: Buffer, end: number, found: Findings): void {
  for (let at = 0; at < Math.min(end, bytes.length); ) {
    const header = field(bytes, at);
    const next = at + 1 + (header & 0x1f);
    if (next > end) found.warn('A CTA-861 data block runs past the end of its place. Its modes may be wrong.');
    readDataBlock(header >> 5, bytes.subarray(at + 1, next), found);
    at = next;
  }
}

export function readCtaBlock(block: Buffer, found: Findings): void {
  const [revision, descriptorsAt] = [field(block, 1), field(block, 2)];
  if (descriptorsAt < 4) return;
  if (revision >= 3) readDataBlocks(block.subarray(4, -1), descriptorsAt - 4, found);
  for (const descriptor of records(block.subarray(descriptorsAt, -1), DESCRIPTOR_BYTES)) {
    if (descriptor.every((byte) => byte === 0)) break;
    readDescriptor(descriptor, found);
  }
}
