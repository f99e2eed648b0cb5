import Type, { type Static } from 'typebox';
import { legacyMode, type Mode, modeToMatch } from '../../modes/mode.ts';
import { parseRate, type Rate } from '../../modes/rate.ts';
import { quote, type Reason } from '../../problems.ts';
import { checkRate } from '../../profile/build.ts';
import type { Registry } from '../../registry/registry.ts';
import { FLEET_DEFAULTS, searchFleet } from '../../registry/search/fleet-search.ts';
import { faultAt, RATE_FORMS } from '../../schema/faults.ts';
import {
  closed,
  Format,
  LegacyModeRequest,
  ModeRequest,
  Scaling,
  ScanlineOrdering,
  Stereo,
  uint,
} from '../../schema/mode.ts';
import { type Answer, closestMatch, type MatchOptions } from '../../streaming/closest-match.ts';
import type { Api } from '../api.ts';
import type { Metrics } from '../metrics.ts';
import {
  ClientMode,
  explain,
  FleetMatches,
  LegacyMatch,
  Match,
  matchOptions,
  Policy,
  policyOptions,
} from '../schemas/match.ts';
import { between, device, label, OutputPath, option } from '../schemas/parameters.ts';

const MATCH_PROBLEMS: Reason[] = [
  'size-half-specified',
  'format-required',
  'output-not-found',
  'output-not-available',
  'device-unsupported',
  'no-matching-mode',
];

const ModeQuery = closed({
  width: option(uint(''), 'In pixels.', 1920),
  height: option(uint(''), 'In pixels.', 1080),
  refreshRate: option(Type.String(), 'In hertz: `60`, `59.94` or `60000/1001`.', '60'),
  format: option(Format, 'Required with `dxgi`, unless there is a device.', 'DXGI_FORMAT_R8G8B8A8_UNORM'),
  scanlineOrdering: option(ScanlineOrdering, 'The scanline ordering to match.'),
  scaling: option(Scaling, 'The scaling to match.'),
  stereo: option(Stereo, 'Considers stereo modes instead of mono ones.'),
  ...matchOptions,
});

const FleetQuery = closed({
  policy: option(Policy, `The rule by which each output answers. Default: \`${FLEET_DEFAULTS.policy}\`.`),
  ...policyOptions,
  label,
  minScore: option(Type.Number({ minimum: 0, maximum: 1 }), 'Leaves out matches that score less.'),
  limit: option(between(1, 1000), `The most matches to return. Default: ${FLEET_DEFAULTS.limit}.`),
});

function rateParameter(text: string | undefined): Rate | undefined {
  if (text === undefined) return undefined;
  const rate = parseRate(text);
  if (rate === undefined) throw faultAt('parameters', ['refreshRate'], `is ${quote(text)}. Give ${RATE_FORMS}`);
  return rate;
}

export function matchRoutes(app: Api, registry: Registry, metrics: Metrics): void {
  function match(outputId: string, mode: Partial<Mode>, options: MatchOptions): Answer {
    const answer = closestMatch(registry.snapshot.output(outputId), modeToMatch(mode), options);
    metrics.matched(options.policy ?? 'dxgi', answer.exact);
    return answer;
  }

  function matchByQuery(outputId: string, query: Static<typeof ModeQuery>): Answer {
    const { width, height, format, scanlineOrdering, scaling, stereo } = query;
    const refreshRate = rateParameter(query.refreshRate);
    return match(outputId, { width, height, refreshRate, format, scanlineOrdering, scaling, stereo }, query);
  }

  const config = { access: 'read', problems: [...MATCH_PROBLEMS, 'option-needs-policy'] } as const;
  const shared = { tags: ['Matching'], params: OutputPath };

  app.post(
    '/outputs/:id/closest-match',
    {
      config,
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
        querystring: ModeQuery,
        response: { 200: Match },
      },
    },
    ({ params, query }) => matchByQuery(params.id, query),
  );

  app.post(
    '/outputs/:id/legacy/closest-match',
    {
      config: { access: 'read', problems: MATCH_PROBLEMS },
      schema: {
        ...shared,
        operationId: 'findLegacyClosestMatch',
        summary: 'FindClosestMatchingMode',
        description: 'The older call, over DXGI_MODE_DESC. It considers mono modes only.',
        querystring: closed({ device, explain }),
        body: LegacyModeRequest,
        response: { 200: LegacyMatch },
      },
    },
    ({ params, body, query }) => {
      const answer = match(params.id, body, query);
      return { ...answer, mode: legacyMode(answer.mode) };
    },
  );

  app.post(
    '/closest-matches',
    {
      config: { access: 'read', problems: ['format-required', 'option-needs-policy'] },
      schema: {
        operationId: 'searchFleet',
        tags: ['Matching'],
        summary: 'Search the fleet',
        description: 'Asks every available output that the labels select, and ranks their answers by fit.',
        querystring: FleetQuery,
        body: ClientMode,
        response: { 200: FleetMatches },
      },
    },
    ({ body, query }) => {
      checkRate(body, []);
      const answer = searchFleet(registry.snapshot.fleet, modeToMatch(body), query);
      const [best] = answer.matches;
      if (best) metrics.matched(query.policy ?? FLEET_DEFAULTS.policy, best.exact);
      return answer;
    },
  );
}
