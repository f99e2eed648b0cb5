import Type from 'typebox';
import { PROBLEMS, Problem, quote, type Reason } from '../../problems.ts';
import type { Registry } from '../../registry/registry.ts';
import { choice, closed } from '../../schema/mode.ts';
import { CAUSE_NAMES } from '../../storage/failures.ts';
import type { Api } from '../api.ts';
import type { Metrics } from '../metrics.ts';
import { problemKind } from '../replies/problems.ts';
import { ProblemHelp } from '../schemas/problem.ts';

const Health = closed(
  { status: Type.String({ description: 'Always `ok`.' }) },
  { title: 'Health', description: 'The process is alive.' },
);

const Cause = choice('DatabaseFailure', CAUSE_NAMES, 'Why the last read or write of the database failed.');

const Readiness = closed(
  {
    status: Type.String({ description: 'Always `ready`: the server listens only once the registry is loaded.' }),
    database: choice('DatabaseState', ['up', 'down'], 'Whether the last read of the database worked.'),
    readFailure: Type.Optional(Cause),
    writes: choice(
      'WriteState',
      ['up', 'failing'],
      'Failing from a write that the database failed until one is stored.',
    ),
    writeFailure: Type.Optional(Cause),
    snapshotAgeSeconds: Type.Number({ description: 'The time since memory was last known to equal the database.' }),
    revision: Type.Integer({ format: 'int64', description: 'The last change that this replica has loaded.' }),
  },
  { title: 'Readiness', description: 'The replica answers reads.' },
);

export function serviceRoutes(app: Api, registry: Registry, metrics: Metrics): void {
  const tags = ['Service'];
  const config = { access: 'open', quick: () => true } as const;

  app.get(
    '/healthz',
    {
      config,
      schema: {
        operationId: 'getHealth',
        tags,
        summary: 'Liveness',
        description: 'Answers as long as the process does.',
        response: { 200: Health },
      },
    },
    () => ({ status: 'ok' }),
  );

  app.get(
    '/readyz',
    {
      config,
      schema: {
        operationId: 'getReadiness',
        tags,
        summary: 'Readiness',
        description: 'Stays ready while the database is down, since reads come from memory.',
        response: { 200: Readiness },
      },
    },
    () => {
      const { readFailure, writeFailure, ageSeconds, revision } = registry.health;
      return {
        status: 'ready',
        database: readFailure ? ('down' as const) : ('up' as const),
        readFailure,
        writes: writeFailure ? ('failing' as const) : ('up' as const),
        writeFailure,
        snapshotAgeSeconds: ageSeconds,
        revision,
      };
    },
  );

  app.get(
    '/metrics',
    {
      schema: {
        operationId: 'getMetrics',
        tags,
        summary: 'Metrics',
        description: "Latency, matches, claims, problems, hosts by state, and the registry's size and age.",
        produces: ['text/plain'],
        response: { 200: Type.String({ description: "Prometheus's text format." }) },
      },
    },
    (_request, reply) => {
      reply.type(metrics.prometheus.contentType);
      return metrics.prometheus.metrics();
    },
  );

  app.get(
    '/problems/:reason',
    {
      config: { access: 'open', problems: ['route-not-found'] },
      schema: {
        operationId: 'getProblemHelp',
        tags,
        summary: 'Explain a problem',
        description: "The page to which a problem's `type` points.",
        params: closed({ reason: Type.String({ description: "A problem's reason.", examples: ['more-data'] }) }),
        response: { 200: ProblemHelp },
      },
    },
    ({ params }) => {
      if (!Object.hasOwn(PROBLEMS, params.reason)) {
        throw new Problem('route-not-found', `No problem has the reason ${quote(params.reason)}. /docs lists them.`);
      }
      const reason = params.reason as Reason;
      return { ...problemKind(reason), help: PROBLEMS[reason].help };
    },
  );
}
