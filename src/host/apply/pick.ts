/** Which output to change, and which modes to try on it. */

import { buildModeList } from '../../modes/build-mode-list.ts';
import { completeDesktopMode, type Display } from '../../modes/display.ts';
import { formatBits, SDR_FORMATS } from '../../modes/formats.ts';
import { isInterlaced, modeToMatch, type Timing, turned } from '../../modes/mode.ts';
import { quote } from '../../problems.ts';
import { POLICIES } from '../../streaming/closest-match.ts';
import { targetOf } from '../../streaming/policies/ranked.ts';
import type { LiveMode, LiveOutput, System } from '../systems/system.ts';

export interface Wish {
  /** With no rate, the display's. */
  readonly client: Partial<Timing>;
  readonly output?: string;
  readonly maxWidth?: number;
  readonly maxHeight?: number;
  readonly align: number;
  readonly add?: boolean;
}

export type OutputInUse = LiveOutput & { readonly current: LiveMode };

export interface Candidate {
  readonly mode: LiveMode;
  /** Whether the system must make it. */
  readonly isNew: boolean;
}

export interface Plan {
  /** The client's, aligned. */
  readonly screen: Timing;
  /** Best first. */
  readonly candidates: readonly [Candidate, ...Candidate[]];
}

const MAX_TRIES = 3;

const isInUse = (output?: LiveOutput): output is OutputInUse => output?.current !== undefined;

/** By name, or by number from 0. With none given, the primary output, or else the first that is on. */
export function pickOutput(outputs: readonly LiveOutput[], wanted?: string): OutputInUse {
  const inUse = outputs.filter(isInUse);
  if (inUse.length === 0) throw new Error('No output is switched on. Attach a monitor or a virtual display.');
  const found =
    wanted === undefined
      ? (inUse.find(({ primary }) => primary) ?? inUse[0])
      : (outputs.find(({ name }) => name === wanted) ?? outputs.find((_, index) => String(index) === wanted));
  if (isInUse(found)) return found;
  const known = inUse.map(({ name }) => quote(name)).join(', ');
  const cause = found ? `The output ${quote(wanted)} is off` : `There is no output ${quote(wanted)}`;
  throw new Error(`${cause}. Give one of ${known}.`);
}

function displayOf(output: OutputInUse, { maxWidth, maxHeight }: Wish, createsModes: boolean): Display {
  const pictures = output.modes.map((mode) => ({
    ...turned(output, mode),
    scanlineOrdering: mode.interlaced ? ('DXGI_MODE_SCANLINE_ORDER_UPPER_FIELD_FIRST' as const) : undefined,
  }));
  const list = buildModeList(SDR_FORMATS, pictures);
  return {
    list,
    desktop: completeDesktopMode(turned(output, output.current), list),
    desktopSource: 'desktop',
    featureLevel: 'D3D_FEATURE_LEVEL_11_0',
    scanOutFormats: formatBits(SDR_FORMATS),
    available: true,
    stereoEnabled: false,
    hdr: false,
    maxWidth,
    maxHeight,
    createsModes,
  };
}

/** The modes of a `streaming` match on this output, as the service would give them. */
export function planFor(system: System, output: OutputInUse, wish: Wish): Plan {
  const display = displayOf(output, wish, Boolean(system.make && (wish.add || output.takesAnyMode)));
  const options = { align: wish.align, alternatives: MAX_TRIES };
  const screen = targetOf(modeToMatch(wish.client), display, options);
  const [best, ...others] = POLICIES.streaming
    .choose(display, screen, options)
    .map(({ mode, created }) => ({
      mode: { ...turned(output, mode), interlaced: isInterlaced(mode) },
      isNew: created === true,
    }))
    .filter(({ mode, isNew }) => !(isNew && output.modes.some((listed) => system.isMadeFor?.(listed, mode))))
    .slice(0, MAX_TRIES);
  if (best) return { screen, candidates: [best, ...others] };
  throw new Error(`No mode of ${quote(output.name)} is within --max-width, --max-height and --align. Loosen them.`);
}
