import Type from 'typebox';
import { Alternative, client, Fit, Policy, policyOptions, withClient } from '../../calls/match.ts';
import { between, label, option } from '../../calls/parameters.ts';
import { type Mode, modeToMatch } from '../../modes/mode.ts';
import { checkRate } from '../../profile/build.ts';
import { FLEET_DEFAULTS } from '../../registry/search/fleet-search.ts';
import { LISTED_KINDS } from '../../registry/search/overview.ts';
import { faultAt } from '../../schema/faults.ts';
import { closed, timedMembers, uint } from '../../schema/mode.ts';
import { Labels, OutputId, ProfileId } from '../../schema/profile.ts';
import { reader } from '../../schema/reader.ts';
import { selector, state, warnings } from './pages.ts';
import { HostState } from './registry.ts';

const ids = Type.Array(Type.String());

export const FleetQuery = closed({
  policy: option(Policy, `The rule by which each output answers. Default: \`${FLEET_DEFAULTS.policy}\`.`),
  ...policyOptions,
  label,
  minScore: option(Type.Number({ minimum: 0, maximum: 1 }), 'Leaves out matches that score less.'),
  limit: option(between(1, 1000), `The most matches to return. Default: ${FLEET_DEFAULTS.limit}.`),
  client,
  selector,
  among: option(ids, 'The id of a profile or an output. Repeatable: only these are considered.'),
  exclude: option(ids, 'The id of a profile or an output to leave out. Repeatable.'),
  onePerProfile: option(Type.Boolean(), "Returns only each profile's best output."),
  spread: option(Type.String(), "Any text, such as a stream's id, that breaks the last ties in place of output ids."),
  state,
  onePerKind: option(
    Type.Boolean(),
    'Returns one output of each kind, with `alike`: a free one if any is selected, and then by id or `spread`. ' +
      'Outputs are of one kind if they answer alike. `onePerProfile` and `limit` then apply to these.',
  ),
});

export const ClientMode = closed(Type.Partial(closed(timedMembers)).properties, {
  title: 'ClientMode',
  description:
    "A client's screen: a size and a rate above 0 unless `client` gives them, and any other members that matter.",
  examples: [{ width: 2556, height: 1179, refreshRate: { numerator: 120, denominator: 1 } }],
});

const readScreen = reader(closed(timedMembers));

/** Unlike a mode to match on one output, it must have a size and a rate. */
export function clientScreen(given: Partial<Mode>, client: string | undefined): Partial<Mode> {
  if ((client ?? given.width ?? given.height ?? given.refreshRate) === undefined) {
    throw faultAt('body', ['width'], 'is missing. Give width, height and refreshRate, or client=steam-deck-oled');
  }
  const screen = readScreen(withClient(given, client));
  checkRate(screen, []);
  return screen;
}

/** The mode to search for. */
export function fleetRequest(given: Partial<Mode>, client: string | undefined): Mode {
  return modeToMatch(clientScreen(given, client));
}

export const FleetMatch = closed(
  {
    outputId: OutputId,
    profileId: ProfileId,
    ...Alternative.properties,
    fit: Fit,
    labels: Labels,
    etag: Type.String({ description: "The profile's ETag. In If-Match it makes a write conditional." }),
    state: HostState,
    alike: Type.Optional(uint('With `onePerKind`: how many selected outputs are of its kind, this one included.')),
  },
  { title: 'FleetMatch', description: "One output's own answer, with its profile's labels." },
);

export const FleetMatches = closed(
  {
    considered: uint('How many available outputs the query selects, but for those of drained hosts.'),
    matches: Type.Array(FleetMatch, {
      description:
        'By score, then HDR ones if preferred, exact ones, the lower cost, and last by output id or `spread`.',
    }),
    warnings,
  },
  { title: 'FleetMatches', description: 'The outputs that serve a client best.' },
);

const HostCounts = closed(
  {
    total: uint('The sum of the five states.'),
    free: uint('Those that a claim can get.'),
    claimed: uint('Held by a claim, and not silent.'),
    silent: uint('Past the end of their last heartbeat.'),
    drained: uint('Taken out of service, and with no claim.'),
    unavailable: uint('Idle and alive, but with no available output that has a mode within its limits.'),
  },
  { title: 'HostCounts', description: 'How many profiles are selected, by state.' },
);

const FleetKind = closed(
  {
    outputId: Type.Unsafe<string>({ ...OutputId, description: 'The lowest id of them, whatever its state.' }),
    outputs: uint('How many are selected.'),
    free: uint('How many of those are on free hosts.'),
  },
  { title: 'FleetKind', description: 'Available outputs that answer every fleet search alike.' },
);

export const FleetOverview = closed(
  {
    hosts: HostCounts,
    claims: uint('How many living claims the selected hosts have, the silent ones included.'),
    kindCount: uint('How many kinds the outputs are of that a search would consider.'),
    kinds: Type.Array(FleetKind, {
      description: `The ${LISTED_KINDS} largest, by \`outputs\` and then by \`outputId\`.`,
    }),
    warnings,
  },
  { title: 'FleetOverview', description: 'Hosts by state, and outputs by kind.' },
);
