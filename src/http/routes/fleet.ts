import Type, { type Static } from 'typebox';
import {
  Alternative,
  client,
  Fit,
  ModeParameters,
  modeInQuery,
  Policy,
  policyOptions,
  withClient,
} from '../../calls/match.ts';
import { between, label, option } from '../../calls/parameters.ts';
import { type Mode, modeToMatch } from '../../modes/mode.ts';
import { checkRate } from '../../profile/build.ts';
import type { Registry } from '../../registry/registry.ts';
import { FLEET_DEFAULTS, searchFleet } from '../../registry/search/fleet-search.ts';
import { warningsOf } from '../../registry/search/selection.ts';
import { faultAt } from '../../schema/faults.ts';
import { inSlices } from '../../schema/json-pieces.ts';
import { closed, timedMembers, uint } from '../../schema/mode.ts';
import { Labels, OutputId, ProfileId } from '../../schema/profile.ts';
import { reader } from '../../schema/reader.ts';
import type { Api } from '../api.ts';
import { bodyOrClient } from '../input/parsers.ts';
import { type JsonReply, longJson } from '../load/long-replies.ts';
import { inTurns } from '../load/turns.ts';
import type { Metrics } from '../metrics.ts';
import { ITEMS_AT_ONCE, selector, warnings } from '../schemas/pages.ts';

const ids = Type.Array(Type.String());

const FleetQuery = closed({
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
});

const ClientMode = closed(Type.Partial(closed(timedMembers)).properties, {
  title: 'ClientMode',
  description:
    "A client's screen: a size and a rate above 0 unless `client` gives them, and any other members that matter.",
  examples: [{ width: 2556, height: 1179, refreshRate: { numerator: 120, denominator: 1 } }],
});

const readScreen = reader(closed(timedMembers));

const FleetMatch = closed(
  {
    outputId: OutputId,
    profileId: ProfileId,
    ...Alternative.properties,
    fit: Fit,
    labels: Labels,
    etag: Type.String({ description: "The profile's ETag. In If-Match it makes a write an atomic claim." }),
  },
  { title: 'FleetMatch', description: "One output's own answer, with its profile's labels." },
);

const FleetMatches = closed(
  {
    considered: uint('How many available outputs the query selects.'),
    matches: Type.Array(FleetMatch, {
      description:
        'By score, then HDR ones if preferred, exact ones, the lower cost, and last by output id or `spread`.',
    }),
    warnings,
  },
  { title: 'FleetMatches', description: 'The outputs that serve a client best.' },
);

export function fleetRoutes(app: Api, registry: Registry, metrics: Metrics): void {
  async function search(
    given: Partial<Mode>,
    query: Static<typeof FleetQuery>,
    reply: JsonReply,
  ): Promise<Static<typeof FleetMatches>> {
    const { snapshot } = registry;
    if ((query.client ?? given.width ?? given.height ?? given.refreshRate) === undefined) {
      throw faultAt('body', ['width'], 'is missing. Give width, height and refreshRate, or client=steam-deck-oled');
    }
    const screen = readScreen(withClient(given, query.client));
    checkRate(screen, []);
    const { considered, found } = await inTurns(searchFleet(snapshot, modeToMatch(screen), query));
    if (found[0]) metrics.matched(query.policy ?? FLEET_DEFAULTS.policy, found[0].match.exact);
    const matches = inSlices(found, ITEMS_AT_ONCE).map(({ outputId, stored, match }) => {
      return { outputId, profileId: stored.id, ...match, labels: stored.profile.labels, etag: registry.etagOf(stored) };
    });
    return longJson<Static<typeof FleetMatches>>(reply, { considered, matches, warnings: warningsOf(snapshot, query) });
  }

  const config = { access: 'read', problems: ['format-required', 'option-needs-policy'] } as const;
  const shared = { tags: ['Matching'], response: { 200: FleetMatches } };

  app.post(
    '/closest-matches',
    {
      config,
      preValidation: bodyOrClient,
      schema: {
        ...shared,
        operationId: 'searchFleet',
        summary: 'Search the fleet',
        description: 'Asks every available output that the query selects, and ranks their answers by fit.',
        querystring: FleetQuery,
        body: ClientMode,
      },
    },
    ({ body, query }, reply) => search(body, query, reply),
  );

  app.get(
    '/closest-matches',
    {
      config,
      schema: {
        ...shared,
        operationId: 'getFleetMatches',
        summary: 'Search the fleet, by query',
        description: "The same as POST, with `client` or the mode's members as query parameters.",
        querystring: closed({ ...ModeParameters.properties, ...FleetQuery.properties }),
      },
    },
    ({ query }, reply) => search(modeInQuery(query), query, reply),
  );
}
