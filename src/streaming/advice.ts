/** Which modes to add to an output, so that some clients are served well, and what each then gets. */
import { buildModeList } from '../modes/build-mode-list.ts';
import { checkDisplay, type Display } from '../modes/display.ts';
import { HDR_FORMATS } from '../modes/formats.ts';
import { modeToMatch, type StoredMode, type Timing } from '../modes/mode.ts';
import { hertz } from '../modes/rate.ts';
import { indexLongList } from '../modes/row-blocks.ts';
import { Problem } from '../problems.ts';
import { idealMode, type WeightedClient } from './advice-clients.ts';
import { chooseModes, GOOD_ENOUGH } from './advice-greedy.ts';
import type { AdviceRules } from './advice-rules.ts';
import { closestMatch, type Match } from './closest-match.ts';
import { worthOf } from './fit.ts';
import { aligned, type PolicyOptions } from './policies/policy.ts';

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
function withModes(display: Display, modes: readonly StoredMode[], gainsHdr = false): Display {
  const formats = new Set([
    ...display.list.formatsWithModes(),
    display.desktop.format,
    ...(gainsHdr ? HDR_FORMATS : []),
  ]);
  return { ...display, hdr: display.hdr || gainsHdr, list: buildModeList([...formats], modes) };
}

function meanScore(clients: readonly WeightedClient[], matches: readonly (Match | null)[]): number {
  const total = clients.reduce((sum, { weight }) => sum + weight, 0);
  const scored = clients.reduce((sum, { weight }, index) => sum + weight * (matches[index]?.fit?.score ?? 0), 0);
  return Math.round((1000 * scored) / total) / 1000;
}

function distinct(modes: readonly Timing[]): Timing[] {
  return [...new Map(modes.map((mode) => [`${mode.width} ${mode.height} ${hertz(mode.refreshRate)}`, mode])).values()];
}

export function advise(
  display: Display,
  clients: readonly WeightedClient[],
  { maxNewModes, maxWidth, maxHeight, hdr, align = DEFAULT_ALIGN }: AdviceOptions,
  rules: AdviceRules = {},
): Advice {
  checkDisplay(display);
  const options = { maxWidth, maxHeight, hdr, align };
  const listing = (modes: readonly StoredMode[]): Display => withModes(display, modes, rules.showsHdr);
  function matchesOn(output: Display): (Match | null)[] {
    indexLongList(output.list);
    return clients.map(({ screen }) => matchOn(output, screen, options));
  }

  const now = matchesOn(display);
  const before = rules.holds ? matchesOn(listing(rules.holds)) : now;
  const needs = clients.map(({ screen: given, weight }, index) => {
    const [screen, mode] = [aligned(given, align), before[index]?.mode];
    return { screen, weight, worth: mode ? worthOf(mode, screen) : 0 };
  });
  const wanted = needs.filter(({ worth }) => worth < GOOD_ENOUGH).map(({ screen }) => idealMode(screen, options));
  const candidates = distinct(wanted).filter(({ width, height }) => width > 0 && height > 0);
  const canHelp = candidates.length === 0 || matchOn(listing(candidates), candidates[0] as Timing, options) !== null;
  const { add, listed, warnings } = chooseModes(canHelp ? candidates : [], needs, rules, maxNewModes);
  if (!canHelp) warnings.push(`No mode can help, as the output lacks the formats of hdr=${hdr}. Use hdr=prefer.`);

  // A mode that won for no client before cannot win now, so the rest of a long list is not read again.
  const after = matchesOn(listing([...before.flatMap((match) => match?.mode ?? []), ...listed]));
  return {
    add,
    clients: clients.map(({ client }, index) => ({ client, now: now[index] ?? null, after: after[index] ?? null })),
    meanScore: { now: meanScore(clients, now), after: meanScore(clients, after) },
    warnings,
  };
}
