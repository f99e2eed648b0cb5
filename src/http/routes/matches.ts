import { legacyMode, type Mode, modeToMatch } from '../../modes/mode.ts';
import type { Reason } from '../../problems.ts';
import type { Registry } from '../../registry/registry.ts';
import { closed, LegacyModeRequest, ModeRequest } from '../../schema/mode.ts';
import { type Answer, closestMatch, type MatchOptions } from '../../streaming/closest-match.ts';
import type { Api } from '../api.ts';
import { bodyOrClient, modeInQuery, withClient } from '../client-screen.ts';
import type { Metrics } from '../metrics.ts';
import { client, explain, LegacyMatch, Match, ModeParameters, matchOptions } from '../schemas/match.ts';
import { device, OutputPath } from '../schemas/parameters.ts';

const MATCH_PROBLEMS: Reason[] = [
  'size-half-specified',
  'format-required',
  'output-not-found',
  'output-not-available',
  'device-unsupported',
  'no-matching-mode',
];

export function matchRoutes(app: Api, registry: Registry, metrics: Metrics): void {
  function match(outputId: string, mode: Partial<Mode>, options: MatchOptions & { client?: string }): Answer {
    const request = modeToMatch(withClient(mode, options.client));
    const answer = closestMatch(registry.snapshot.output(outputId), request, options);
    metrics.matched(options.policy ?? 'dxgi', answer.exact);
    return answer;
  }

  const config = { access: 'read', problems: [...MATCH_PROBLEMS, 'option-needs-policy'] } as const;
  const shared = { tags: ['Matching'], params: OutputPath };

  app.post(
    '/outputs/:id/closest-match',
    {
      config,
      preValidation: bodyOrClient,
      schema: {
        ...shared,
        operationId: 'findClosestMatch',
        summary: 'FindClosestMatchingMode1',
        description: "The output's mode that is closest to the one in the body, by Windows' rule or another policy.",
        querystring: closed(matchOptions),
        body: ModeRequest,
        response: { 200: Match },
      },
    },
    ({ params, body, query }) => match(params.id, body, query),
  );

  app.get(
    '/outputs/:id/closest-match',
    {
      config,
      schema: {
        ...shared,
        operationId: 'getClosestMatch',
        summary: 'FindClosestMatchingMode1, by query',
        description: "The same as POST, with the mode's members as query parameters.",
        querystring: closed({ ...ModeParameters.properties, ...matchOptions }),
        response: { 200: Match },
      },
    },
    ({ params, query }) => match(params.id, modeInQuery(query), query),
  );

  app.post(
    '/outputs/:id/legacy/closest-match',
    {
      config: { access: 'read', problems: MATCH_PROBLEMS },
      preValidation: bodyOrClient,
      schema: {
        ...shared,
        operationId: 'findLegacyClosestMatch',
        summary: 'FindClosestMatchingMode',
        description: 'The older call, over DXGI_MODE_DESC. It considers mono modes only.',
        querystring: closed({ device, explain, client }),
        body: LegacyModeRequest,
        response: { 200: LegacyMatch },
      },
    },
    ({ params, body, query }) => {
      const answer = match(params.id, body, query);
      return { ...answer, mode: legacyMode(answer.mode) };
    },
  );
}
