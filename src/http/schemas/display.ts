/** What a host says of its claim's display. */
import Type, { type Static } from 'typebox';
import { Fit } from '../../calls/match.ts';
import { checkRate } from '../../profile/build.ts';
import { faultAt } from '../../schema/faults.ts';
import { LIMITS } from '../../schema/limits.ts';
import { closed, timedMembers } from '../../schema/mode.ts';
import type { Report } from '../../storage/columns/claim-document.ts';

const { width, height, refreshRate } = timedMembers;
const mode = Type.Optional(
  closed(
    { width, height, refreshRate },
    { title: 'DisplayMode', description: 'The size and rate that a display has.' },
  ),
);
const error = Type.Optional(
  Type.String({
    minLength: 1,
    maxLength: LIMITS.reportErrorLength,
    description: "Why the host could set no mode, in the host's own words.",
    'x-expected': 'a text that is not empty',
  }),
);

// No `oneOf`, which generators turn into types that are hard to use.
export const DisplayReport = closed(
  { mode, error },
  {
    title: 'DisplayReport',
    description: "A host's report: either `mode` or `error`.",
    examples: [{ mode: { width: 1920, height: 1080, refreshRate: { numerator: 60, denominator: 1 } } }],
  },
);

export const ClaimDisplay = closed(
  { mode, fit: Type.Optional(Fit), error },
  { title: 'ClaimDisplay', description: "The host's report: either `mode` with its `fit` for the client, or `error`." },
);

/** Lone surrogates, and control characters other than tabs and line ends. */
const NOT_TEXT = /(?![\t\n]|\r\n)[\p{Cc}\p{Cs}]/gu;

export function reportIn({ mode, error }: Static<typeof DisplayReport>): Report {
  if (mode && error) throw faultAt('body', ['error'], 'is given beside mode. Give only one of the two');
  if (error) return { error: error.replace(NOT_TEXT, '\uFFFD') };
  if (!mode) throw faultAt('body', ['mode'], 'is missing. Give mode, or error');
  checkRate(mode, ['mode']);
  return { mode };
}
