/**
 * The choice of modes: each time, the one that adds most to the weighted sum of worth. A mode's gain only shrinks as
 * others are added, which is why such a choice comes within 1 - 1/e of the best.
 */
import type { Timing } from '../modes/mode.ts';
import { type AdviceRules, leftOut } from './advice-rules.ts';
import { worthOf } from './fit.ts';

/** Nothing is added for a client whose mode is worth this much. */
export const GOOD_ENOUGH = 0.99;

export interface Need {
  /** Aligned. */
  readonly screen: Timing;
  readonly weight: number;
  /** Of the mode that the client gets so far. */
  readonly worth: number;
}

export interface Chosen {
  /** In order of gain. */
  readonly add: Timing[];
  /** All that the host lists for them. */
  readonly listed: Timing[];
  readonly warnings: string[];
}

interface Candidate {
  readonly mode: Timing;
  readonly listed: readonly Timing[];
  /** For each need, the worth of the best of `listed`. */
  readonly worths: number[];
}

function candidateOf(mode: Timing, needs: readonly Need[], rules: AdviceRules): Candidate {
  const listed = rules.yields?.(mode) ?? [mode];
  const worths = needs.map(({ screen }) => listed.reduce((best, each) => Math.max(best, worthOf(each, screen)), 0));
  return { mode, listed, worths };
}

function gainOf({ worths }: Candidate, needs: readonly Need[]): number {
  const gain = (sum: number, { weight, worth }: Need, index: number): number =>
    worth < GOOD_ENOUGH ? sum + weight * Math.max(0, (worths[index] as number) - worth) : sum;
  return needs.reduce(gain, 0);
}

/** Of equal gains the first wins. Undefined if none gains anything. */
function bestOf(candidates: Iterable<Candidate>, needs: readonly Need[]): Candidate | undefined {
  let best: Candidate | undefined;
  let most = 0;
  for (const candidate of candidates) {
    const gain = gainOf(candidate, needs);
    if (gain > most) [best, most] = [candidate, gain];
  }
  return best;
}

/** With no `budget`, the rules' own applies. */
export function chooseModes(
  modes: readonly Timing[],
  given: readonly Need[],
  rules: AdviceRules,
  budget?: number,
): Chosen {
  let needs = given;
  const candidates = new Set(modes.map((mode) => candidateOf(mode, needs, rules)));
  const add: Timing[] = [];
  const listed: Timing[] = [];
  const refused = new Map<string, Timing[]>();

  while (add.length !== budget) {
    const best = bestOf(candidates, needs);
    if (best === undefined) break;
    candidates.delete(best);
    const { mode, worths } = best;
    const cause = rules.refuses?.(mode, add) ?? (budget === undefined ? rules.overBudget?.(mode, add) : undefined);
    if (cause !== undefined) {
      refused.set(cause, [...(refused.get(cause) ?? []), mode]);
      continue;
    }
    add.push(mode);
    listed.push(...best.listed);
    needs = needs.map(({ screen, weight, worth }, index) => ({
      screen,
      weight,
      worth: Math.max(worth, worths[index] as number),
    }));
  }
  return { add, listed, warnings: [...refused].map(([cause, left]) => leftOut(left, cause)) };
}
