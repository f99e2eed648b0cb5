/** From the outputs that a Linux tool lists to a host. */
import type { StoredMode } from '../../modes/mode.ts';
import { hertz, type Rate, reducedRate } from '../../modes/rate.ts';
import { Problem, quote } from '../../problems.ts';
import { LIMITS } from '../../schema/limits.ts';
import type { OutputDocument, ProfileDocument } from '../../schema/profile.ts';
import { FORMATS_WITH_HDR, hostDocument, interlacedMode, ModeSet, readName, readSide } from '../host.ts';
import type { Place } from '../system.ts';
import type { TextKind } from '../text-kind.ts';
import { type Warn, warnOfEarlierListing } from '../warnings.ts';

export interface Tool<Source extends string> extends TextKind<Source> {
  /** Found in each of its listings, and so tells which of two tools ran last. */
  readonly mark: RegExp;
  outputs(text: string, warn: Warn): ListedOutput[];
}

/** As the tool prints it, before any rotation. */
export interface ListedMode {
  /** By which the tool sets it, if it has such a thing. */
  readonly id?: string;
  readonly width: string;
  readonly height: string;
  readonly rate: Rate | undefined;
  readonly interlaced?: boolean;
  readonly current?: boolean;
  /** JSON has no lines to name. */
  readonly line?: number;
}

export interface ListedOutput {
  readonly id?: string;
  readonly name: string;
  readonly modes: readonly ListedMode[];
  readonly sideways: boolean;
  /** Only where the tool's commands need it. */
  readonly place?: Place;
  readonly takesAnyMode?: boolean;
  readonly unplugged?: boolean;
  readonly primary?: boolean;
  readonly hdr?: boolean;
}

const ASSUMED_RATE: Rate = { numerator: 60, denominator: 1 };

/** Wayland counts in mHz, and its tools print that as a float: 143.912003 is 143.912. No rate is 0. */
export function waylandRate(hz: unknown = 0): Rate | undefined {
  const millihertz = Math.round(Number(hz) * 1000);
  return millihertz >= 0 && millihertz < 2 ** 31 ? reducedRate(millihertz, 1000) : undefined;
}

/** Of several listings, the last that has a mode. Another starts where a name comes again. */
export function lastListing<T>(
  items: Iterable<T>,
  nameOf: (item: T) => string,
  hasModes: (item: T) => boolean,
  warn: Warn,
): T[] {
  let earlier: T[] = [];
  let listing = new Map<string, T>();
  for (const item of items) {
    if (listing.has(nameOf(item))) {
      if ([...listing.values()].some(hasModes)) earlier = [...listing.values()];
      listing = new Map();
    }
    listing.set(nameOf(item), item);
  }
  const last = [...listing.values()];
  if (earlier.length > 0) warnOfEarlierListing(warn);
  return earlier.length === 0 || last.some(hasModes) ? last : earlier;
}

export function storedMode(listed: ListedMode, { name, sideways }: ListedOutput, warn: Warn): StoredMode | undefined {
  const { rate, interlaced, line } = listed;
  const say = (what: string): void => {
    const message = `${quote(`${listed.width}x${listed.height}`)} of ${quote(name)} ${what}.`;
    warn(line === undefined ? message : `Line ${line}: ${message}`, line === undefined ? [] : [line]);
  };
  const sides = [readSide(listed.width), readSide(listed.height)];
  const [width, height] = sideways ? sides.reverse() : sides;
  if (!width || !height || !rate) return void say('is ignored, as it lacks a size or a rate');
  // Xvfb and other displays without a clock say 0 Hz, and a headless Hyprland says 0.06.
  const timed = hertz(rate) >= 1;
  if (!timed) say(`has a rate of ${hertz(rate)} Hz, which is taken as ${hertz(ASSUMED_RATE)}`);
  const timing = { width, height, refreshRate: timed ? rate : ASSUMED_RATE };
  return interlaced ? interlacedMode(timing) : timing;
}

function outputDocument(output: ListedOutput, warn: Warn): OutputDocument {
  const modes = new ModeSet();
  let desktopMode: StoredMode | undefined;
  for (const listed of output.modes) {
    const mode = storedMode(listed, output, warn);
    if (mode) modes.add(mode);
    if (listed.current) desktopMode ??= mode;
  }
  const { name, hdr } = output;
  if (modes.size === 0) warn(`${quote(name)} is connected but lists no mode.`);
  return { name: readName(name), formats: hdr ? FORMATS_WITH_HDR : undefined, hdr, desktopMode, modes: modes.list() };
}

/** `mend` says what to send if no output has a mode. */
export function listingDocument(listed: readonly ListedOutput[], mend: string, warn: Warn): ProfileDocument {
  if (listed.length > LIMITS.outputs) warn(`Only the first ${LIMITS.outputs} connected outputs are taken.`);
  const outputs = listed.slice(0, LIMITS.outputs).map((output) => outputDocument(output, warn));
  if (!outputs.some(({ modes }) => modes.length > 0)) {
    throw new Problem('no-modes', `The listing has no connected output with a mode. ${mend}.`);
  }
  const primary = outputs.find(({ desktopMode }, index) => desktopMode && listed[index]?.primary);
  if (primary) primary.primary = true;
  return hostDocument(outputs, warn);
}
