/** Answers a request for one output under any policy, or tells why it cannot. */

import { findClosestMatchingMode } from '../directx/find-closest-matching-mode.ts';
import { Candidates } from '../modes/candidates.ts';
import { checkDisplay, type Display } from '../modes/display.ts';
import type { Step } from '../modes/explain.ts';
import { differences, type Member, type Mode, specifies } from '../modes/mode.ts';
import { rateText } from '../modes/rate.ts';
import { Problem } from '../problems.ts';
import { type Fit, fitOf } from './fit.ts';
import { atLeast } from './policies/at-least.ts';
import type { Choose, PolicyOptions } from './policies/policy.ts';
import { rankedBy, targetOf } from './policies/ranked.ts';
import { streaming } from './policies/streaming.ts';

interface Policy {
  readonly choose: Choose;
  readonly reportsFit: boolean;
}

export const POLICIES = {
  dxgi: { choose: findClosestMatchingMode, reportsFit: false },
  'at-least': { choose: rankedBy(atLeast), reportsFit: false },
  streaming: { choose: rankedBy(streaming), reportsFit: true },
} as const satisfies Record<string, Policy>;

export type PolicyName = keyof typeof POLICIES;

export interface MatchOptions extends PolicyOptions {
  /** `dxgi` when left out. */
  readonly policy?: PolicyName;
  readonly explain?: boolean;
}

export interface Match {
  readonly mode: Mode;
  readonly exact: boolean;
  readonly differs: Member[];
  fit?: Fit;
}

export interface Answer extends Match {
  alternatives?: Match[];
  steps?: Step[];
}

export function matchOf(request: Mode, mode: Mode): Match {
  const differs = differences(request, mode);
  return { mode, exact: differs.length === 0, differs };
}

/** Refuses a request that no output could answer. */
export function checkRequest(request: Mode, policy: PolicyName, options: PolicyOptions): void {
  const { width, height } = request;
  if ((width === 0) !== (height === 0)) {
    const [given, missing] = width === 0 ? ['height', 'width'] : ['width', 'height'];
    throw new Problem(
      'size-half-specified',
      `${given} is ${width || height} but ${missing} is 0. Give both, or neither.`,
      {
        errors: [{ pointer: `/${missing}`, detail: `must be above 0 when ${given} is` }],
      },
    );
  }
  if (policy !== 'dxgi') return;
  if ((options.maxWidth ?? options.maxHeight ?? options.alternatives) !== undefined) {
    const parameter = (['maxWidth', 'maxHeight', 'alternatives'] as const).find((name) => options[name] !== undefined);
    throw new Problem(
      'option-needs-policy',
      `${parameter} is given but the dxgi policy has no such option. Use policy=streaming or policy=at-least.`,
      { errors: [{ parameter, detail: 'must be left out with the dxgi policy' }] },
    );
  }
  if (!specifies(request, 'format') && options.device === undefined) {
    throw new Problem(
      'format-required',
      'format is DXGI_FORMAT_UNKNOWN and there is no device. Give a format, such as R8G8B8A8_UNORM, or add device=11_0.',
      { errors: [{ pointer: '/format', detail: 'must be given when there is no device' }] },
    );
  }
}

export function closestMatch(display: Display, request: Mode, options: MatchOptions): Answer {
  const { policy = 'dxgi' } = options;
  checkRequest(request, policy, options);
  checkDisplay(display, options.device);

  const { choose, reportsFit } = POLICIES[policy];
  const steps: Step[] | undefined = options.explain ? [] : undefined;
  const matches = choose(display, request, options, steps).map((mode) => matchOf(request, mode));
  const answer: Answer | undefined = matches[0];
  if (answer === undefined) throw new Problem('no-matching-mode', whyNoMatch(display, request, policy, options));

  if (reportsFit) for (const match of matches) match.fit = fitOf(match.mode, targetOf(request, display));
  if (options.alternatives !== undefined) answer.alternatives = matches.slice(1);
  if (steps !== undefined) answer.steps = steps;
  return answer;
}

function whyNoMatch(display: Display, request: Mode, policy: PolicyName, options: PolicyOptions): string {
  const { device, maxWidth, maxHeight } = options;
  if (request.stereo && !display.stereoEnabled)
    return 'stereo is true but the output has it switched off. Ask for mono.';

  const target = targetOf(request, display);
  const format = policy === 'dxgi' && device !== undefined ? undefined : target.format;
  if (new Candidates(display, request.stereo, format, device).isEmpty()) {
    const kind = `${request.stereo ? 'stereo' : 'mono'} mode${format ? ` in ${format}` : ''}`;
    const scannedOut = device ? ` that a ${device} device scans out` : '';
    return `The output has no ${kind}${scannedOut}. Its formats route tells what it has.`;
  }
  const limits = Object.entries({ maxWidth, maxHeight }).filter(([, limit]) => limit !== undefined);
  const within = limits.length > 0 ? ` within ${limits.map((limit) => limit.join('=')).join(' and ')}` : '';
  const wanted = `${target.width}x${target.height} at ${rateText(target.refreshRate)} Hz`;
  return `No mode${within} serves ${wanted} under the ${policy} policy. Ask for less, or loosen the options.`;
}
