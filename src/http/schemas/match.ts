import Type from 'typebox';
import { STEP_MEMBERS, TARGET_SOURCES } from '../../modes/explain.ts';
import { MEMBERS } from '../../modes/mode.ts';
import { choice, closed, LegacyMode, Mode, timedMembers, uint } from '../../schema/mode.ts';
import { OutputId, ProfileId } from '../../schema/profile.ts';
import { POLICIES, type PolicyName } from '../../streaming/closest-match.ts';
import { between, device, option } from './parameters.ts';

export const Policy = choice('Policy', Object.keys(POLICIES) as PolicyName[], 'The rule that picks the mode.');

export const policyOptions = {
  device,
  maxWidth: option(uint('', 1), "An encoder's limit: wider modes are left out. Not with `dxgi`."),
  maxHeight: option(uint('', 1), "An encoder's limit: taller modes are left out. Not with `dxgi`."),
};

export const explain = option(Type.Boolean(), 'Adds `steps`, which tell how the answer was found.');

export const matchOptions = {
  policy: option(Policy, "`dxgi` (the default) is Windows' rule. `streaming` picks what looks best on the client."),
  ...policyOptions,
  alternatives: option(between(0, 1000), 'Adds the next best sizes and rates, up to this many. Not with `dxgi`.'),
  explain,
};

function share(description: string): Type.TNumber {
  return Type.Number({ minimum: 0, maximum: 1, description });
}

const Fit = closed(
  {
    score: share('fill² x sharpness x smoothness, rounded to three decimals.'),
    fill: share('The share of the screen without bars.'),
    sharpness: share('Below 1 when the picture must be enlarged.'),
    smoothness: share("The mode's rate over the client's; 1 from 0.99 up."),
  },
  { title: 'Fit', description: "How good a mode looks on the client's screen." },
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

const Alternative = closed(
  { mode: Mode, ...verdict, fit: Type.Optional(Fit) },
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

export const ClientMode = closed(timedMembers, {
  title: 'ClientMode',
  description: "A client's screen: a size and a rate above 0, and any other members that matter to it.",
  examples: [{ width: 2556, height: 1179, refreshRate: { numerator: 120, denominator: 1 } }],
});

const FleetMatch = closed(
  { outputId: OutputId, profileId: ProfileId, mode: Mode, ...verdict, fit: Fit },
  { title: 'FleetMatch', description: "One output's own answer." },
);

export const FleetMatches = closed(
  {
    considered: uint('How many available outputs the labels select.'),
    matches: Type.Array(FleetMatch, { description: 'By score, then exact ones first, then by output id.' }),
  },
  { title: 'FleetMatches', description: 'The outputs that serve a client best.' },
);
