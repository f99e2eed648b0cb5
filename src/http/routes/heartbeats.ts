import Type from 'typebox';
import { setHeartbeat } from '../../registry/leases/lease-edits.ts';
import type { Registry } from '../../registry/registry.ts';
import { closed } from '../../schema/mode.ts';
import type { Api } from '../api.ts';
import { noBody } from '../input/parsers.ts';
import { DEFAULT_TTL, ttlFrom, WrittenProfilePath } from '../schemas/parameters.ts';

export function heartbeatRoutes(app: Api, registry: Registry): void {
  const shared = { tags: ['Claims'], params: WrittenProfilePath };

  app.put(
    '/profiles/:id/heartbeat',
    {
      config: { forOwnHost: true, problems: ['profile-not-found'] },
      // A fleet sends thousands a second.
      logLevel: 'debug',
      preValidation: noBody,
      schema: {
        ...shared,
        operationId: 'sendHeartbeat',
        summary: 'Say that a host is alive',
        description:
          'After `ttl` seconds with no further heartbeat the host is silent, and no new claim gets it. With 0 that is at once.',
        querystring: closed({ ttl: ttlFrom(0) }),
        response: { 204: Type.Null({ description: 'The heartbeat is stored.' }) },
      },
    },
    async ({ params, query }, reply) => {
      await setHeartbeat(registry, params.id, query.ttl ?? DEFAULT_TTL);
      return reply.code(204).send(null);
    },
  );

  app.delete(
    '/profiles/:id/heartbeat',
    {
      config: { problems: ['profile-not-found'] },
      schema: {
        ...shared,
        operationId: 'deleteHeartbeat',
        summary: "Forget a host's heartbeat",
        description: 'The host counts as alive until it sends another, as one that has never sent any.',
        response: { 204: Type.Null({ description: 'The host has no heartbeat.' }) },
      },
    },
    async ({ params }, reply) => {
      await setHeartbeat(registry, params.id);
      return reply.code(204).send(null);
    },
  );
}
