/** Answers a request for one output under any policy. */
import { findClosestMatchingMode } from '../directx/find-closest-matching-mode.ts';
import { checkDisplay, type Display } from '../modes/display.ts';
import type { Step } from '../modes/explain.ts';
import { differences, type Member, type Mode, type Timing } from '../modes/mode.ts';
import { Problem } from '../problems.ts';
import { type Fit, fitOf } from './fit.ts';
import { atLeast } from './policies/at-least.ts';
import { aligned, type Choice, type Policy, type PolicyOptions, pictureOf } from './policies/policy.ts';
import { rankedBy, targetOf } from './policies/ranked.ts';
import { streaming } from './policies/streaming.ts';
import { checkRequest, whyNoMatch } from './refusals.ts';

const dxgi: Policy = {
  choose: (display, request, options, steps) =>
    findClosestMatchingMode(display, request, options, steps).map((mode) => ({ mode })),
  mayChoose: () => true,
};

export const POLICIES = {
  dxgi: { ...dxgi, reportsFit: false },
  'at-least': { ...rankedBy(atLeast), reportsFit: false },
  streaming: { ...rankedBy(streaming), reportsFit: true },
} as const;

export type PolicyName = keyof typeof POLICIES;

export interface MatchOptions extends PolicyOptions {
  /** `dxgi` when left out. */
  readonly policy?: PolicyName;
  readonly explain?: boolean;
}

/** `exact`, `differs` and `fit` hold the picture, turned if need be, against the client's aligned screen. */
export interface Match extends Choice {
  readonly exact: boolean;
  readonly differs: Member[];
  readonly fit?: Fit;
}

export interface Answer extends Match {
  alternatives?: Match[];
  steps?: Step[];
}

/** `request` is aligned. With a `screen`, the match tells its fit. */
export function matchOf(request: Mode, choice: Choice, screen?: Timing): Match {
  const picture = pictureOf(choice);
  const differs = differences(request, picture);
  const { mode, created, rotated, hdr } = choice;
  return { mode, exact: differs.length === 0, differs, created, rotated, hdr, fit: screen && fitOf(picture, screen) };
}

export function closestMatch(display: Display, given: Mode, options: MatchOptions): Answer {
  const { policy = 'dxgi' } = options;
  checkRequest(given, policy, options);
  checkDisplay(display, options.device);

  const { choose, reportsFit } = POLICIES[policy];
  const request = aligned(given, options.align);
  const screen = reportsFit ? targetOf(request, display, options) : undefined;
  const steps: Step[] | undefined = options.explain ? [] : undefined;
  const matches = choose(display, request, options, steps).map((choice) => matchOf(request, choice, screen));
  const answer: Answer | undefined = matches[0];
  if (answer === undefined) throw new Problem('no-matching-mode', whyNoMatch(display, request, policy, options));

  if (options.alternatives !== undefined) answer.alternatives = matches.slice(1);
  if (steps !== undefined) answer.steps = steps;
  return answer;
}
