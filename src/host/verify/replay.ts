/** Replays a recording through the matcher, and compares the answers. */

import type { Display } from '../../modes/display.ts';
import { agreeOn, MEMBERS, type Mode, modeToMatch, specifies } from '../../modes/mode.ts';
import { HRESULTS, PROBLEMS, Problem } from '../../problems.ts';
import { buildProfile } from '../../profile/build.ts';
import { placeOutputs } from '../../profile/profile.ts';
import { closestMatch } from '../../streaming/closest-match.ts';
import type { Call, Recording } from './recording.ts';

/** A mode, or a failing HRESULT. */
export type ModeOrError = Mode | number;

/** Where two outcomes can part, in the order in which a match settles it. */
export const GROUPS = ['error', 'stereo', ...MEMBERS] as const;
export type Group = (typeof GROUPS)[number];

export interface Disagreement {
  /** The first in which the outcomes differ; later differences may only follow from it. */
  readonly group: Group;
  readonly index: number;
  readonly call: Call;
  readonly recorded: ModeOrError;
  readonly predicted: ModeOrError;
}

export interface Verdict {
  readonly total: number;
  readonly agreed: number;
  readonly disagreements: readonly Disagreement[];
}

function predict(display: Display, { request, device }: Call): ModeOrError {
  try {
    return closestMatch(display, modeToMatch(request), { device }).mode;
  } catch (error) {
    const code = error instanceof Problem ? PROBLEMS[error.reason].code : undefined;
    if (code === undefined) throw error;
    return Number(HRESULTS[code]);
  }
}

function firstDifference(a: ModeOrError, b: ModeOrError): Group | undefined {
  if (typeof a === 'number' || typeof b === 'number') return a === b ? undefined : 'error';
  if (a.stereo !== b.stereo) return 'stereo';
  // Cross-multiplied, a rate of 0/0 would equal every other.
  return MEMBERS.find((member) => specifies(a, member) !== specifies(b, member) || !agreeOn(member, a, b));
}

export function replay({ profile, calls }: Recording): Verdict {
  const displays = placeOutputs(buildProfile(profile.id ?? 'recording', profile));
  const disagreements = calls.flatMap((call, index) => {
    const recorded = call.answer ?? Number(call.error);
    const predicted = predict(displays[call.output] as Display, call);
    const group = firstDifference(recorded, predicted);
    return group === undefined ? [] : [{ group, index, call, recorded, predicted }];
  });
  return { total: calls.length, agreed: calls.length - disagreements.length, disagreements };
}
