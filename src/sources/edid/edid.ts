/** From the bytes of an EDID to a host with that one monitor. */

import type { StoredMode, Timing } from '../../modes/mode.ts';
import { Problem } from '../../problems.ts';
import type { ProfileDocument } from '../../schema/profile.ts';
import { FORMATS_WITH_HDR, hostDocument, interlacedMode, ModeSet, readName } from '../host.ts';
import type { Warn } from '../warnings.ts';
import { cvtTimings, DESCRIPTOR_BYTES, detailedTiming, readBaseBlock, standardTiming } from './base-block.ts';
import { EXTENSION_TAGS, splitBlocks } from './blocks.ts';
import { readCtaBlock } from './cta.ts';
import { readDisplayIdBlock } from './displayid.ts';
import { type Driver, scaledModes } from './driver-sizes.ts';
import { field, records } from './fields.ts';
import { readHdmiVideo } from './hdmi.ts';
import type { EdidTiming, Findings } from './timing.ts';
import { vicTimings } from './vics.ts';

/** VESA Video Timing Block Extension (VTB-EXT), release A: three counts, then that many timings of each kind. */
function readVideoTimingBlock(block: Buffer, found: Findings): void {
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

/** Other extensions, such as block maps, hold no timings. */
const EXTENSION_READERS: Readonly<Record<number, (block: Buffer, found: Findings) => void>> = {
  [EXTENSION_TAGS.cta]: readCtaBlock,
  [EXTENSION_TAGS.videoTiming]: readVideoTimingBlock,
  [EXTENSION_TAGS.displayId]: readDisplayIdBlock,
};

function modeOf({ interlaced, ...timing }: EdidTiming): StoredMode {
  return interlaced ? interlacedMode(timing) : timing;
}

function modesOf(found: Findings): StoredMode[] {
  const hdmi = found.hdmi.map((payload) => readHdmiVideo(payload, found.vics));
  const vics = new Set([...found.vics, ...hdmi.flatMap((each) => each.vics)]);
  const stereoVics = new Set(hdmi.flatMap((each) => each.stereoVics));
  const modes = new ModeSet();
  for (const timing of [...found.detailed, ...found.timings, ...[...vics].flatMap(vicTimings)]) {
    if (timing) modes.add(modeOf(timing));
  }
  for (const timing of [...stereoVics].flatMap(vicTimings)) modes.add({ ...modeOf(timing), stereo: true });
  return modes.list();
}

function pixels({ width, height }: Timing): number {
  return width * height;
}

/** The first detailed timing. That has no room for a 5K mode, so a larger size that DisplayID prefers wins. */
function desktopTiming({ detailed, preferred }: Findings): EdidTiming | undefined {
  const first = detailed.find((timing) => timing !== undefined);
  return first && (preferred.find((timing) => timing && pixels(timing) > pixels(first)) ?? first);
}

/** Without a desktop mode, the largest size counts as the native one. */
function withDriverSizes(modes: StoredMode[], desktop: Timing | undefined, driver: Driver, warn: Warn): StoredMode[] {
  const native = desktop ?? modes.reduce((a, b) => (pixels(b) > pixels(a) ? b : a));
  const all = new ModeSet();
  for (const mode of [...modes, ...scaledModes(driver, native, modes)]) all.add(mode);
  const added = `${all.size - modes.length} modes that ${driver}'s driver usually scales to ${native.width}x${native.height}`;
  warn(`The profile has ${added}. They are an estimate; modematch capture gives the host's real list.`);
  return all.list();
}

export function readEdid(bytes: Buffer, warn: Warn, driver?: Driver): ProfileDocument {
  const { base, extensions } = splitBlocks(bytes, warn);
  const found: Findings = { timings: [], detailed: [], preferred: [], vics: [], hdmi: [], hdr: false, warn };
  readBaseBlock(base, found);
  for (const block of extensions) EXTENSION_READERS[field(block, 0)]?.(block, found);

  const own = modesOf(found);
  if (own.length === 0) {
    throw new Problem('no-modes', 'The EDID lists no timing. Run modematch capture on the host instead.');
  }
  const preferred = desktopTiming(found);
  if (!preferred) warn('The EDID has no detailed timing, so the output has no desktop mode.');
  const modes = driver ? withDriverSizes(own, preferred, driver, warn) : own;
  const formats = found.hdr || found.deepColour ? FORMATS_WITH_HDR : undefined;
  const output = { desktopMode: preferred && modeOf(preferred), formats, hdr: found.hdr };
  return { name: readName(found.name ?? ''), ...hostDocument([{ ...output, modes }], warn) };
}
