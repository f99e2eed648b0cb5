/** Which modes to try on an output. */
import { buildModeList } from '../../modes/build-mode-list.ts';
import { completeDesktopMode, type Display } from '../../modes/display.ts';
import { formatBits, SDR_FORMATS } from '../../modes/formats.ts';
import { isInterlaced, modeToMatch, type Timing, turned } from '../../modes/mode.ts';
import {
  isSame,
  type LiveMode,
  type LiveOutput,
  listedAs,
  nearestListed,
  type Run,
  type System,
} from '../../sources/system.ts';
import { unheard, type Warn } from '../../sources/warnings.ts';
import { timingText } from '../../streaming/advice/rules.ts';
import { POLICIES } from '../../streaming/closest-match.ts';
import { fitOf } from '../../streaming/fit.ts';
import { targetOf } from '../../streaming/policies/ranked.ts';
import { windows } from '../systems/windows.ts';
import type { OutputWish } from './pick-output.ts';

export interface Wish extends OutputWish {
  /** With no rate, the display's. */
  readonly client: Partial<Timing>;
  readonly maxWidth?: number;
  readonly maxHeight?: number;
  readonly align: number;
  readonly add?: boolean;
  readonly only?: boolean;
  /** The picture that a claim was promised, which is tried first. */
  readonly claimed?: Candidate;
}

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
/** Below this, a mode is poor. */
const GOOD_SCORE = 0.9;
/** Of an output that is off and lists none. */
const USUAL_MODE: Timing = { width: 1920, height: 1080, refreshRate: { numerator: 60, denominator: 1 } };

export const ADD_DOES_NOTHING =
  'This system cannot make a mode at run time, so --add does nothing. Use modematch advise.';

export function checkWish(system: System, { only }: Pick<Wish, 'only'>): void {
  if (!only || system !== windows) return;
  throw new Error(
    '--only works on Linux. On Windows, put "dd_configuration_option = ensure_only_display" in sunshine.conf.',
  );
}

export async function makesModes(system: System, run: Run, output: LiveOutput, warn: Warn = unheard): Promise<boolean> {
  return system.make !== undefined && ((await system.canMake?.(run, output, warn)) ?? true);
}

function displayOf(output: LiveOutput, { maxWidth, maxHeight }: Wish, createsModes: boolean): Display {
  const pictures = output.modes.map((mode) => ({
    ...turned(output, mode),
    scanlineOrdering: mode.interlaced ? ('DXGI_MODE_SCANLINE_ORDER_UPPER_FIELD_FIRST' as const) : undefined,
  }));
  const list = buildModeList(SDR_FORMATS, pictures);
  return {
    list,
    desktop: completeDesktopMode(turned(output, output.current ?? output.modes[0] ?? USUAL_MODE), list),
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

/** A claim's mode, then those of a `streaming` match on this output as the service would give them. */
function ranked(
  system: System,
  output: LiveOutput,
  wish: Wish,
  createsModes: boolean,
): { screen: Timing; candidates: Candidate[] } {
  const display = displayOf(output, wish, createsModes);
  const options = { align: wish.align, alternatives: MAX_TRIES };
  const screen = targetOf(modeToMatch(wish.client), display, options);
  /** A mode that the system would round to a listed one is not made, and so never removed. */
  const madeAs = (mode: Timing): LiveMode | undefined => output.modes.find((each) => system.isMadeFor?.(each, mode));
  const matches = POLICIES.streaming
    .choose(display, screen, options)
    .map(({ mode, created }) => ({
      mode: { ...turned(output, mode), interlaced: isInterlaced(mode) },
      isNew: created === true,
    }))
    .filter(({ mode, isNew }) => !(isNew && madeAs(mode)));
  if (wish.claimed === undefined) return { screen, candidates: matches };

  const claimed = { ...wish.claimed.mode, ...turned(output, wish.claimed.mode) };
  // A mode that was to be created is, even beside a listed one of nearly its rate.
  const find = wish.claimed.isNew && createsModes ? listedAs : nearestListed;
  const listed = find(output.modes, claimed) ?? madeAs(claimed);
  const first = { mode: listed ?? claimed, isNew: !listed };
  const others = matches.filter(({ mode }) => !isSame(mode, first.mode));
  return { screen, candidates: listed || createsModes ? [first, ...others] : others };
}

/** The system is asked whether it makes modes only where that matters, since it may take another call. */
export async function planFor(system: System, run: Run, output: LiveOutput, wish: Wish, warn: Warn): Promise<Plan> {
  const mayMake = Boolean(wish.add || output.takesAnyMode);
  const withNew = ranked(system, output, wish, true);
  const own = withNew.candidates.find(({ isNew }) => isNew);
  const makes = mayMake && own !== undefined && (await makesModes(system, run, output, warn));
  if (wish.add && !makes && (own || !system.make)) warn(ADD_DOES_NOTHING);
  const { screen, candidates } = makes || !own ? withNew : ranked(system, output, wish, false);
  const [best, ...others] = candidates.slice(0, MAX_TRIES);
  if (best === undefined && output.modes.length === 0)
    throw new Error(`"${output.name}" lists no mode.${mayMake ? '' : ' Give --add.'}`);
  if (best === undefined)
    throw new Error(`No mode of "${output.name}" is within --max-width, --max-height and --align. Loosen them.`);

  const scoreOf = ({ mode }: Candidate): number => fitOf(turned(output, mode), screen).score;
  const wouldHelp = !mayMake && own && scoreOf(best) < Math.min(GOOD_SCORE, scoreOf(own));
  if (wouldHelp && (await makesModes(system, run, output))) {
    warn(`No listed mode fits well. --add would make ${timingText(turned(output, own.mode))}.`);
  }
  return { screen, candidates: [best, ...others] };
}
