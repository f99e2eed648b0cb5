/** The OpenAPI document, made from the routes' own schemas, and the page that shows it. */
import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifySchema, RouteOptions } from 'fastify';
import { PROBLEMS, type Reason } from '../../problems.ts';
import { LIMITS } from '../../schema/limits.ts';
import { VERSION } from '../../version.ts';
import { type Access, type Api, takesUpload } from '../api.ts';
import { problemResponse } from '../schemas/problem.ts';
import { accessOf, DOCS_PATH } from '../tokens.ts';
import { withComponents } from './components.ts';
import { serveCopies } from './copies.ts';

const DESCRIPTION = `Tells which display mode a host will give a client, and which host fits that client best, by
running Windows' own rules over stored hardware profiles.

This document states one form for each value. The service also takes member names in any case; enumeration values in
any case, without their prefix or as their SDK number; a rate as \`59.94\` or \`"60000/1001"\`; and \`null\` for a member
left out. Replies may gain members, and their enumerations values. The examples use the profiles that \`modematch serve --examples\` adds.`;

const TAGS = [
  { name: 'Matching', description: 'The mode that one output gives, and the outputs that serve a client best.' },
  { name: 'Claims', description: 'Holding a host for one stream, and knowing that a host is alive.' },
  { name: 'Advice', description: 'The modes to add to an output, and the files that add them.' },
  { name: 'Modes', description: "An output's modes and formats, as DXGI lists them." },
  { name: 'D3D9', description: "A profile's modes, as Direct3D 9 lists them." },
  { name: 'Registry', description: 'The stored profiles and their outputs.' },
  { name: 'Service', description: 'Health, metrics and help.' },
];

const COMMON_PROBLEMS: Record<Access, Reason[]> = {
  open: [],
  read: ['token-required', 'host-token-forbidden', 'server-busy'],
  write: ['token-required', 'write-forbidden', 'host-token-forbidden', 'database-unavailable', 'server-busy'],
};

function sizeProblems(route: RouteOptions): Reason[] {
  if (takesUpload(route)) return ['unreadable-file', 'insufficient-memory'];
  return route.bodyLimit === LIMITS.patchBytes ? ['insufficient-memory'] : [];
}

/** Adds to a route's schema what follows from its config: its problems and the token that it needs. */
function documented(schema: FastifySchema, route: RouteOptions): FastifySchema {
  const access = accessOf(route);
  const { malformed = 'invalid-request', problems = [] } = route.config ?? {};
  const bodyProblems: Reason[] = schema.body ? ['malformed-json', 'body-too-large'] : [];
  const editsProfile = access === 'write' && schema.headers && schema.tags?.includes('Registry');
  const editProblems: Reason[] = editsProfile ? ['precondition-failed', 'text-not-storable'] : [];
  const reasons = [
    ...(schema.querystring ? [malformed] : []),
    ...bodyProblems,
    ...sizeProblems(route),
    ...problems,
    ...editProblems,
    ...COMMON_PROBLEMS[access],
  ];
  const response: Record<string, unknown> = {
    ...(schema.response as object),
    default: problemResponse('Any other problem.'),
  };
  for (const status of new Set(reasons.map((reason) => PROBLEMS[reason].status))) {
    const names = [...new Set(reasons)].filter((reason) => PROBLEMS[reason].status === status);
    response[status] = problemResponse(`Refused: ${names.map((name) => `\`${name}\``).join(', ')}.`);
  }
  const security = { open: [], read: [{}, { token: [] }], write: [{ token: [] }] }[access] as FastifySchema['security'];
  return { ...schema, response, security };
}

/** Describes every route that is added later. */
export async function describeRoutes(app: Api): Promise<void> {
  await app.register(swagger, {
    openapi: {
      // Older client generators fail on 3.1.
      openapi: '3.0.3',
      info: {
        title: 'modematch',
        version: VERSION,
        description: DESCRIPTION,
        license: { name: 'MIT', url: 'https://opensource.org/license/mit' },
      },
      servers: [{ url: '/', description: 'The server that this document came from.' }],
      tags: TAGS,
      components: {
        securitySchemes: {
          token: {
            type: 'http',
            scheme: 'bearer',
            description:
              'One of MODEMATCH_WRITE_TOKENS or, for reads, of MODEMATCH_READ_TOKENS. Reads are open unless read ' +
              "tokens are set. With no token set, writes need none but work only on loopback. A host's own token, from " +
              '`modematch token`, only stores or imports its profile, sends its heartbeat, and reads and reports on its claim.',
          },
        },
      },
    },
    transform: ({ schema, url, route }) => ({
      url,
      schema: schema?.operationId ? documented(schema, route) : { hide: true },
    }),
    transformObject: (made) => withComponents('openapiObject' in made ? made.openapiObject : {}),
  });
  serveCopies(app);
  await app.register(swaggerUi, {
    routePrefix: DOCS_PATH,
    theme: { title: 'modematch' },
    uiConfig: { layout: 'BaseLayout', tryItOutEnabled: true, deepLinking: true },
  });
}
