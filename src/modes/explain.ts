import { DESKTOP_SOURCES, type Display } from './display.ts';
import { MEMBERS, type Member, type Mode, specifies } from './mode.ts';
import { rateText } from './rate.ts';

export const STEP_MEMBERS = [...MEMBERS, 'maxSize', 'align'] as const;
export const TARGET_SOURCES = ['request', ...DESKTOP_SOURCES, 'policy', 'output'] as const;

/** One step of a match, for `explain`. */
export interface Step {
  readonly member: (typeof STEP_MEMBERS)[number];
  readonly target: string;
  readonly source: (typeof TARGET_SOURCES)[number];
  /** How many modes were left after the step. */
  readonly candidates: number;
}

function memberText(mode: Mode, member: Member): string {
  if (member === 'resolution') return `${mode.width}x${mode.height}`;
  return member === 'refreshRate' ? rateText(mode.refreshRate) : mode[member];
}

/** The step that aimed at `target`'s value of a member. */
export function stepToward(target: Mode, member: Member, request: Mode, display: Display, candidates: number): Step {
  const source = specifies(request, member) ? 'request' : display.desktopSource;
  return { member, target: memberText(target, member), source, candidates };
}
