/** The closest match on one output, for a mode or a client. */

import type { Static } from 'typebox';
import Type from 'typebox';
import type { Display } from '../modes/display.ts';
import { STEP_MEMBERS, TARGET_SOURCES } from '../modes/explain.ts';
import { type Mode as DisplayMode, MEMBERS, modeToMatch } from '../modes/mode.ts';
import { parseRate, type Rate } from '../modes/rate.ts';
import { quote } from '../problems.ts';
import { faultAt, RATE_FORMS } from '../schema/faults.ts';
import { choice, closed, Format, LegacyMode, Mode, Scaling, ScanlineOrdering, Stereo, uint } from '../schema/mode.ts';
import { screenOf } from '../streaming/clients.ts';
import { type Answer, closestMatch, type MatchOptions, POLICIES, type PolicyName } from '../streaming/closest-match.ts';
import { HDR_WISHES } from '../streaming/policies/policy.ts';
import { between, device, option } from './parameters.ts';

export const Policy = choice('Policy', Object.keys(POLICIES) as PolicyName[], 'The rule that picks the mode.');

export const policyOptions = {
  device,
  maxWidth: option(uint('', 1), "An encoder's limit: wider modes are left out. Not with `dxgi`."),
  maxHeight: option(uint('', 1), "An encoder's limit: taller modes are left out. Not with `dxgi`."),
  align: option(
    uint('', 1),
    "Rounds the client's sides down to a multiple of this, and leaves out other modes. Encoders need 2. Not with `dxgi`.",
  ),
  rotate: option(
    Type.Boolean(),
    'The host can turn its display, so modes count with their sides swapped too. Not with `dxgi`.',
  ),
  hdr: option(
    choice('HdrWish', HDR_WISHES, 'Whether a client needs HDR, prefers it or cannot show it.'),
    'Stands in for a format: 10-bit on an HDR output, else 8-bit. Not with `dxgi`.',
  ),
};

export const client = option(
  Type.String(),
  'The size and rate: a device of `/clients` by id or name, or such as `2556x1179@120`.',
);

/** A mode's members as query parameters. */
export const ModeParameters = closed({
  width: option(uint(''), 'In pixels.', 1920),
  height: option(uint(''), 'In pixels.', 1080),
  refreshRate: option(Type.String(), 'In hertz: `60`, `59.94` or `60000/1001`.', '60'),
  format: option(Format, 'Required with `dxgi`, unless there is a device.', 'DXGI_FORMAT_R8G8B8A8_UNORM'),
  scanlineOrdering: option(ScanlineOrdering, 'The scanline ordering to match.'),
  scaling: option(Scaling, 'The scaling to match.'),
  stereo: option(Stereo, 'Considers stereo modes instead of mono ones.'),
});

export const explain = option(Type.Boolean(), 'Adds `steps`, which tell how the answer was found.');

export const matchOptions = {
  policy: option(Policy, "`dxgi` (the default) is Windows' rule. `streaming` picks what looks best on the client."),
  ...policyOptions,
  alternatives: option(between(0, 1000), 'Adds the next best sizes and rates, up to this many. Not with `dxgi`.'),
  explain,
  client,
};

function share(description: string): Type.TNumber {
  return Type.Number({ minimum: 0, maximum: 1, description });
}

export const Fit = closed(
  {
    score: share('fill² x sharpness x smoothness, rounded to three decimals.'),
    fill: share('The share of the screen without bars.'),
    sharpness: share('Below 1 when the picture must be enlarged.'),
    smoothness: share("The mode's rate over the client's; 1 from 0.99 up."),
    judder: share("The mean error of a frame's step, in frames. 0 for whole multiples; 0.3 for 75 Hz on 60."),
    load: Type.Number({ minimum: 1, description: "The host's work, beside what the client can show." }),
  },
  { title: 'Fit', description: "How good a mode looks on the client's screen, and what it costs." },
);

const Step = closed(
  {
    member: choice('StepMember', STEP_MEMBERS, 'What a step resolves.'),
    target: Type.String({ description: 'The value aimed at, such as `1920x1080`, `60000/1001` or an SDK name.' }),
    source: choice('TargetSource', TARGET_SOURCES, "Where a step's target comes from."),
    candidates: uint('How many modes were left after the step.'),
  },
  { title: 'Step', description: 'One step of a match.' },
);

const verdict = {
  exact: Type.Boolean({ description: 'Whether `differs` is empty.' }),
  differs: Type.Array(choice('Member', MEMBERS, 'A part of a mode that a match resolves.'), {
    description: 'The specified members that the mode does not equal.',
  }),
};
const steps = Type.Optional(Type.Array(Step, { description: 'With `explain`: the steps, in order.' }));

export const Alternative = closed(
  {
    mode: Mode,
    ...verdict,
    created: Type.Optional(
      Type.Boolean({ description: 'True if the output does not list the mode, and must make it.' }),
    ),
    rotated: Type.Optional(Type.Boolean({ description: 'With `rotate`: whether the host must turn its display.' })),
    hdr: Type.Optional(Type.Boolean({ description: 'With `hdr`: whether the stream is HDR.' })),
    fit: Type.Optional(Fit),
  },
  { title: 'Alternative', description: 'A mode that ranks after the answer.' },
);

export const Match = closed(
  {
    ...Alternative.properties,
    alternatives: Type.Optional(Type.Array(Alternative, { description: 'With `alternatives`: best first.' })),
    steps,
  },
  { title: 'Match', description: 'The mode that an output gives. The `streaming` policy adds `fit`.' },
);

export const LegacyMatch = closed(
  { mode: LegacyMode, ...verdict, steps },
  { title: 'LegacyMatch', description: 'The mode that an output gives, as DXGI_MODE_DESC.' },
);

function rateParameter(text: string | undefined): Rate | undefined {
  if (text === undefined) return undefined;
  const rate = parseRate(text);
  if (rate === undefined) throw faultAt('parameters', ['refreshRate'], `is ${quote(text)}. Give ${RATE_FORMS}`);
  return rate;
}

export function modeInQuery(query: Static<typeof ModeParameters>): Partial<DisplayMode> {
  const { width, height, format, scanlineOrdering, scaling, stereo } = query;
  return { width, height, refreshRate: rateParameter(query.refreshRate), format, scanlineOrdering, scaling, stereo };
}

/** The mode with the size and rate of `client`, if there is one. */
export function withClient(mode: Partial<DisplayMode>, client: string | undefined): Partial<DisplayMode> {
  if (client === undefined) return mode;
  if (mode.width || mode.height || mode.refreshRate?.numerator) {
    const detail = `is ${quote(client)} but the request has a size or rate of its own. Give only one of the two`;
    throw faultAt('parameters', ['client'], detail);
  }
  return { ...mode, ...screenOf(client) };
}

export type MatchQuery = MatchOptions & { readonly client?: string };

/** A fault in the client is told before the output is looked for. */
export function match(output: () => Display, mode: Partial<DisplayMode>, query: MatchQuery): Answer {
  const request = modeToMatch(withClient(mode, query.client));
  return closestMatch(output(), request, query);
}
