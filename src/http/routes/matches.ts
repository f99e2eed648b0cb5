import type { FastifyRequest } from 'fastify';
import type { MatchQuery } from '../../calls/match.ts';
import {
  client,
  explain,
  LegacyMatch,
  Match,
  ModeParameters,
  match,
  matchOptions,
  modeInQuery,
} from '../../calls/match.ts';
import { device } from '../../calls/parameters.ts';
import { legacyMode, type Mode } from '../../modes/mode.ts';
import { LONG_LIST_ROWS } from '../../modes/row-blocks.ts';
import type { Reason } from '../../problems.ts';
import type { Registry } from '../../registry/registry.ts';
import { closed, LegacyModeRequest, ModeRequest } from '../../schema/mode.ts';
import type { Answer } from '../../streaming/closest-match.ts';
import type { Api } from '../api.ts';
import { bodyOrClient, hasParameter } from '../input/parsers.ts';
import type { Metrics } from '../metrics.ts';
import { OutputPath } from '../schemas/parameters.ts';

const MATCH_PROBLEMS: Reason[] = [
  'size-half-specified',
  'format-required',
  'output-not-found',
  'output-not-available',
  'device-unsupported',
  'no-matching-mode',
];

export function matchRoutes(app: Api, registry: Registry, metrics: Metrics): void {
  function matchOn(outputId: string, mode: Partial<Mode>, query: MatchQuery): Answer {
    const answer = match(() => registry.snapshot.output(outputId), mode, query);
    metrics.matched(query.policy ?? 'dxgi', answer.exact);
    return answer;
  }

  /** On a long list a match can take milliseconds, and with alternatives its reply can be long. */
  function quick({ params, query }: Pick<FastifyRequest, 'params' | 'query'>): boolean {
    const rows = registry.snapshot.findOutput((params as { id: string }).id)?.list.rowCount ?? 0;
    return rows < LONG_LIST_ROWS && !hasParameter(query, 'alternatives');
  }

  const config = { access: 'read', quick, problems: [...MATCH_PROBLEMS, 'option-needs-policy'] } as const;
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
    ({ params, body, query }) => matchOn(params.id, body, query),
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
    ({ params, query }) => matchOn(params.id, modeInQuery(query), query),
  );

  app.post(
    '/outputs/:id/legacy/closest-match',
    {
      config: { ...config, problems: MATCH_PROBLEMS },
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
      const answer = matchOn(params.id, body, query);
      return { ...answer, mode: legacyMode(answer.mode) };
    },
  );
}
