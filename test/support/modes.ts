/** Modes and displays in few words. */
import { modeToMatch } from '../../src/modes/mode.ts';
import { buildProfile, readProfileDocument } from '../../src/profile/build.ts';
import { placeOutputs } from '../../src/profile/profile.ts';
import { ModeRequest } from '../../src/schema/mode.ts';
import { reader } from '../../src/schema/reader.ts';

const WORDS = {
  progressive: { scanlineOrdering: 1 },
  upper: { scanlineOrdering: 2 },
  lower: { scanlineOrdering: 3 },
  unordered: { scanlineOrdering: 0 },
  centered: { scaling: 1 },
  stretched: { scaling: 2 },
  stereo: { stereo: true },
};

/** "1920x1080@59.94 upper centered stereo R8G8B8A8_UNORM", any part left out, as a body's members. */
export function mode(text) {
  const parts = text.match(/\S+/g) ?? [];
  const members = parts.map((part) => {
    const timing = /^(?:(\d+)x(\d+))?(?:@([\d./]+))?$/.exec(part);
    if (!timing) return WORDS[part] ?? { format: part };
    const size = timing[1] && { width: Number(timing[1]), height: Number(timing[2]) };
    return { ...size, ...(timing[3] && { refreshRate: timing[3] }) };
  });
  return Object.assign({}, ...members);
}

/** The inverse of `mode` for an answer, without its format and defaults. */
export function brief({ width, height, refreshRate: { numerator, denominator }, scanlineOrdering, scaling, stereo }) {
  const ordering = /UPPER|LOWER/.exec(scanlineOrdering)?.[0];
  const words = [ordering, /CENTERED|STRETCHED/.exec(scaling)?.[0], stereo && 'stereo'].filter(Boolean);
  return [`${width}x${height}@${Number((numerator / denominator).toFixed(3))}`, ...words].join(' ').toLowerCase();
}

const readRequest = reader(ModeRequest);
export const request = (text) => modeToMatch(readRequest(mode(text)));

export function outputJson(modes, { desktop = undefined, ...rest } = {}) {
  return { modes: modes.map(mode), ...(desktop && { desktopMode: mode(desktop) }), ...rest };
}

/** A profile's JSON with one output. */
export function hostJson(modes = ['1920x1080@60'], { labels = undefined, adapter = {}, ...output } = {}) {
  return { labels, adapters: [{ ...adapter, outputs: [outputJson(modes, output)] }] };
}

export const profileOf = (id, json) => buildProfile(id, readProfileDocument(structuredClone(json)));
export const host = (id, modes, options) => profileOf(id, hostJson(modes, options));
export const display = (modes, options) => placeOutputs(host('host', modes, options))[0];

export function listed({ list, variants, format }) {
  const modes = [];
  list.visit(variants, format, (row, variant) => modes.push(list.mode(row, variant, format)));
  return modes;
}

export function reasonOf(call) {
  try {
    call();
  } catch (error) {
    return error.reason ?? error;
  }
  return 'no problem';
}
