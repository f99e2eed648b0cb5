/** What a file tells of a host, kept within the limits of a profile. */
import { HDR_FORMATS, SDR_FORMATS } from '../modes/formats.ts';
import type { StoredMode, Timing } from '../modes/mode.ts';
import { parseRate, type Rate, UINT_MAX } from '../modes/rate.ts';
import { Problem, quote } from '../problems.ts';
import { LIMITS } from '../schema/limits.ts';
import type { OutputDocument, ProfileDocument } from '../schema/profile.ts';
import type { Warn } from './warnings.ts';

/** Over all outputs. Written out in full, this many modes still fit `LIMITS.profileBytes`. */
const MAX_MODES = 32_768;

export const FORMATS_WITH_HDR = [...SDR_FORMATS, ...HDR_FORMATS];

const MOST_USED_FORMATS = [
  'DXGI_FORMAT_B8G8R8A8_UNORM',
  'DXGI_FORMAT_R10G10B10A2_UNORM',
  'DXGI_FORMAT_R8G8B8A8_UNORM',
] as const;

export function checkModeCount(count: number): void {
  if (count <= MAX_MODES) return;
  const detail = `The file gives more than ${MAX_MODES} modes over all its outputs. Cut it down to the ones in use.`;
  throw new Problem('invalid-profile', detail);
}

/** Distinct modes in the order of their arrival. A Problem ends a flood before it takes time or memory. */
export class ModeSet {
  readonly #modes = new Map<string, StoredMode>();

  get size(): number {
    return this.#modes.size;
  }

  add(mode: StoredMode): void {
    const { width, height, refreshRate, scanlineOrdering, stereo } = mode;
    const key = `${width} ${height} ${refreshRate.numerator} ${refreshRate.denominator} ${scanlineOrdering} ${stereo}`;
    checkModeCount(this.#modes.set(key, mode).size);
  }

  list(): StoredMode[] {
    return [...this.#modes.values()];
  }
}

/** `timing` has the frame's height and the field rate. */
export function interlacedMode(timing: Timing): StoredMode {
  return { ...timing, scanlineOrdering: 'DXGI_MODE_SCANLINE_ORDER_UPPER_FIELD_FIRST' };
}

/** A width or height: a UINT above 0. */
export function readSide(text: string): number | undefined {
  const side = /^\d{1,10}$/.test(text) ? Number(text) : 0;
  return side > 0 && side <= UINT_MAX ? side : undefined;
}

export function isUsableRate({ numerator, denominator }: Rate): boolean {
  return numerator > 0 && denominator > 0;
}

/** A rate above 0, as "60" or "59.94". */
export function readRate(text: string): Rate | undefined {
  const rate = parseRate(text);
  return rate && isUsableRate(rate) ? rate : undefined;
}

/** A name from a file, on one line and no longer than a profile takes. */
export function readName(text: string): string | undefined {
  const cut = text.trim().slice(0, LIMITS.textLength);
  return cut.replace(/[\p{Cc}\p{Cs}]+/gu, ' ').trim() || undefined;
}

/** The outputs of a virtual display driver: `count` of them with one list, whose first mode is on the desktop. */
export function virtualOutputs(count: string, output: OutputDocument, warn: Warn): OutputDocument[] {
  const wanted = /^\d+$/.test(count) ? Math.max(1, Number(count)) : undefined;
  const length = Math.min(wanted ?? 1, LIMITS.outputs);
  if (length !== wanted) {
    warn(`The number of outputs is ${quote(count)}, not a whole number up to ${LIMITS.outputs}. Taking ${length}.`);
  }
  return Array.from({ length }, () => ({ ...output, desktopMode: output.modes[0] }));
}

/** A profile's limit counts each format, so an output with very many modes keeps only its most used formats. */
function withinLimit(output: OutputDocument, warn: Warn): OutputDocument {
  const { formats = SDR_FORMATS, modes } = output;
  const room = Math.floor(LIMITS.modes / modes.length);
  if (formats.length <= room) return output;
  const kept = [...new Set([...MOST_USED_FORMATS.filter((each) => formats.includes(each)), ...formats])].slice(0, room);
  warn(`An output has room for its ${modes.length} modes in only ${room} formats: ${kept.join(', ')}.`);
  return { ...output, formats: kept };
}

/** A host with one adapter. */
export function hostDocument(outputs: OutputDocument[], warn: Warn, description?: string): ProfileDocument {
  checkModeCount(outputs.reduce((count, { modes }) => count + modes.length, 0));
  return { adapters: [{ description, outputs: outputs.map((output) => withinLimit(output, warn)) }] };
}
