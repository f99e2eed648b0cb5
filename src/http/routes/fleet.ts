import type { Static } from 'typebox';
import { ModeParameters, modeInQuery } from '../../calls/match.ts';
import type { Mode } from '../../modes/mode.ts';
import { ordinary } from '../../pacer.ts';
import type { Registry } from '../../registry/registry.ts';
import { FLEET_DEFAULTS, searchFleet } from '../../registry/search/fleet-search.ts';
import { overviewOf } from '../../registry/search/overview.ts';
import { warningsOf } from '../../registry/search/selection.ts';
import { inSlices } from '../../schema/json-pieces.ts';
import { closed } from '../../schema/mode.ts';
import type { Api } from '../api.ts';
import { bodyOrClient } from '../input/parsers.ts';
import { type JsonReply, longJson } from '../load/long-replies.ts';
import type { Metrics } from '../metrics.ts';
import { ClientMode, FleetMatches, FleetOverview, FleetQuery, fleetRequest } from '../schemas/fleet.ts';
import { ITEMS_AT_ONCE, selector } from '../schemas/pages.ts';

export function fleetRoutes(app: Api, registry: Registry, metrics: Metrics): void {
  async function search(
    given: Partial<Mode>,
    query: Static<typeof FleetQuery>,
    reply: JsonReply,
  ): Promise<Static<typeof FleetMatches>> {
    const { snapshot } = registry;
    const { considered, found } = await ordinary.run(searchFleet(snapshot, fleetRequest(given, query.client), query));
    if (found[0]) metrics.matched(query.policy ?? FLEET_DEFAULTS.policy, found[0].match.exact);
    const matches = inSlices(found, ITEMS_AT_ONCE).map(({ outputId, stored, state, match, alike }) => {
      const { id: profileId, labels } = stored.profile;
      return { outputId, profileId, ...match, labels, etag: registry.etagOf(stored), state, alike };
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

  app.get(
    '/fleet',
    {
      schema: {
        operationId: 'getFleet',
        tags: ['Registry'],
        summary: 'Count the fleet',
        description: 'Counts hosts by state, and their available outputs by kind: those of one kind answer alike.',
        querystring: closed({ selector }),
        response: { 200: FleetOverview },
      },
    },
    ({ query }) => ({ ...overviewOf(registry.snapshot, query), warnings: warningsOf(registry.snapshot, query) }),
  );
}
