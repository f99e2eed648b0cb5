/** Which modes to add to an output, so that some clients are served well, and what each then gets. */
import { buildModeList } from '../../modes/build-mode-list.ts';
import { checkDisplay, type Display } from '../../modes/display.ts';
import { HDR_FORMATS, SDR_FORMATS } from '../../modes/formats.ts';
import { isInterlaced, type Mode, modeToMatch, type StoredMode, type Timing } from '../../modes/mode.ts';
import { indexLongList } from '../../modes/row-blocks.ts';
import { Problem } from '../../problems.ts';
import { closestMatch, type Match } from '../closest-match.ts';
import { idealMode } from '../policies/created.ts';
import { aligned, type PolicyOptions, withinLimitsOf } from '../policies/policy.ts';
import { type Need, ownModes } from './candidates.ts';
import { chooseModes } from './choice.ts';
import type { WeightedClient } from './clients.ts';
import type { AdviceRules } from './rules.ts';
import { maximumWarnings, servingWorth, unlistedWarnings } from './serving.ts';

/** Encoders need even sides. */
export const DEFAULT_ALIGN = 2;

export interface AdviceOptions extends Pick<PolicyOptions, 'maxWidth' | 'maxHeight' | 'align' | 'hdr'> {
  readonly maxNewModes?: number;
}

export interface Advice {
  /** In order of gain. */
  readonly add: Timing[];
  /** A match is null where no mode serves the client. */
  readonly clients: { readonly client: string; readonly now: Match | null; readonly after: Match | null }[];
  readonly meanScore: { readonly now: number; readonly after: number };
  readonly warnings: string[];
  /** With a target: what to do with its file. */
  readonly howToApply?: string;
}

function matchOn(display: Display, screen: Timing, options: PolicyOptions): Match | null {
  try {
    return closestMatch(display, modeToMatch(screen), { ...options, policy: 'streaming' });
  } catch (error) {
    if (error instanceof Problem && error.reason === 'no-matching-mode') return null;
    throw error;
  }
}

/** The same output with another list. A mode with no format is taken to come in all that the output has. */
function withModes(display: Display, modes: readonly StoredMode[], showsHdr: boolean | undefined): Display {
  const ofFile = showsHdr === undefined ? [] : [...SDR_FORMATS, ...(showsHdr ? HDR_FORMATS : [])];
  const formats = new Set([...display.list.formatsWithModes(), display.desktop.format, ...ofFile]);
  return { ...display, hdr: showsHdr ?? display.hdr, list: buildModeList([...formats], modes) };
}

/** An interlaced mode counts for nothing, since any progressive one would be chosen before it. */
function needOf({ screen: given, weight }: WeightedClient, mode: Mode | undefined, options: PolicyOptions): Need {
  const screen = aligned(given, options.align);
  const counts = mode !== undefined && !isInterlaced(mode);
  return { screen, ideal: idealMode(screen, options), weight, worth: counts ? servingWorth(mode, screen) : 0 };
}

function meanScore(clients: readonly WeightedClient[], matches: readonly (Match | null)[]): number {
  const total = clients.reduce((sum, { weight }) => sum + weight, 0);
  const scored = clients.reduce((sum, { weight }, index) => sum + weight * (matches[index]?.fit?.score ?? 0), 0);
  return Math.round((1000 * scored) / total) / 1000;
}

/** Yields where it may pause. */
export function* advise(
  given: Display,
  clients: readonly WeightedClient[],
  { maxNewModes, maxWidth, maxHeight, hdr, align = DEFAULT_ALIGN }: AdviceOptions,
  rules: AdviceRules = {},
): Generator<void, Advice> {
  checkDisplay(given);
  // A table can lead only to a listed mode.
  const display = rules.remaps ? { ...given, createsModes: false } : given;
  const { maximum } = rules;
  const asked = withinLimitsOf(display, { maxWidth, maxHeight, hdr, align });
  const options = withinLimitsOf({ maxWidth: maximum?.width, maxHeight: maximum?.height }, asked);
  const listing = (modes: readonly StoredMode[]): Display => withModes(display, modes, rules.showsHdr);
  function* matchesOn(output: Display, earlier?: readonly (Match | null)[]): Generator<void, (Match | null)[]> {
    indexLongList(output.list);
    const matches: (Match | null)[] = [];
    for (const [index, { screen }] of clients.entries()) {
      // More modes give no cause to create one.
      const createsModes = earlier ? earlier[index]?.created === true : output.createsModes;
      matches.push(matchOn({ ...output, createsModes }, screen, options));
      yield;
    }
    return matches;
  }

  const now = yield* matchesOn(display);
  const held = rules.holds ? listing(rules.holds) : display;
  const before = held === display ? now : yield* matchesOn(held);
  const needs = clients.map((client, index) => needOf(client, before[index]?.mode, options));
  const [probe] = ownModes(needs);
  const canHelp = probe === undefined || matchOn(listing([probe]), probe, options) !== null;
  const { add, listed, warnings } = chooseModes(canHelp ? needs : [], rules, maxNewModes);
  if (!canHelp) {
    const lacking = rules.showsHdr === false ? 'with this file the output' : 'the output';
    warnings.push(`No mode can help, as ${lacking} lacks the formats of hdr=${hdr}. Use hdr=prefer.`);
  }
  warnings.push(...maximumWarnings(clients, maximum));
  const notCreated = clients.filter((_client, index) => !before[index]?.created);
  if (!rules.remaps) warnings.push(...unlistedWarnings(notCreated, [held.list, listing(listed).list]));

  // A mode that won for no client before cannot win now, so the rest of a long list is not read again.
  const winners = before.flatMap((match) => (match && !match.created ? [match.mode] : []));
  const after = yield* matchesOn(listing([...winners, ...listed]), before);
  return {
    add,
    clients: clients.map(({ client }, index) => ({ client, now: now[index] ?? null, after: after[index] ?? null })),
    meanScore: { now: meanScore(clients, now), after: meanScore(clients, after) },
    warnings,
  };
}
