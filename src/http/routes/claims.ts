import type { FastifyReply, FastifyRequest } from 'fastify';
import Type, { type Static } from 'typebox';
import { ordinary } from '../../pacer.ts';
import { claimPage, readClaim } from '../../registry/leases/claims.ts';
import { claimHost, releaseClaim, renewClaim, resizeClaim } from '../../registry/leases/lease-edits.ts';
import type { Registry } from '../../registry/registry.ts';
import { warningsOf } from '../../registry/search/selection.ts';
import { inSlices } from '../../schema/json-pieces.ts';
import { closed } from '../../schema/mode.ts';
import type { Api } from '../api.ts';
import { noBody } from '../input/parsers.ts';
import type { LongPolls } from '../load/long-polls.ts';
import { longJson } from '../load/long-replies.ts';
import {
  Claim,
  ClaimPage,
  ClaimPageQuery,
  ClaimPath,
  ClaimQuery,
  claimReply,
  ResizeQuery,
  ttl,
  wait,
} from '../schemas/claims.ts';
import { ClientMode, clientScreen, fleetRequest } from '../schemas/fleet.ts';
import { ITEMS_AT_ONCE } from '../schemas/pages.ts';
import { DEFAULT_TTL } from '../schemas/parameters.ts';

const tags = ['Claims'];

/** With no body and no `client`, the refusal names both. */
async function bodyIsOptional(request: FastifyRequest): Promise<void> {
  request.body ??= {};
}

export function claimRoutes(app: Api, registry: Registry, longPolls: LongPolls): void {
  function withDisplay(
    reply: Pick<FastifyReply, 'raw' | 'request'>,
    id: string,
    seconds: number | undefined,
    write: () => Promise<Static<typeof Claim>>,
  ): Promise<Static<typeof Claim>> {
    return seconds ? longPolls.run(reply, seconds, (wait) => wait.forDisplay(id), write) : write();
  }

  app.put(
    '/claims/:id',
    {
      config: {
        problems: ['format-required', 'option-needs-policy', 'no-free-host', 'claim-id-taken', 'claim-not-found'],
      },
      preValidation: bodyIsOptional,
      schema: {
        operationId: 'claimHost',
        tags,
        summary: 'Claim a host',
        description:
          'Finds the best free host for a client and holds it, in one step. After a 503 or no reply, send it again, ' +
          'to any replica: while the claim lives, a repeat gives it unchanged.',
        params: ClaimPath,
        querystring: ClaimQuery,
        body: ClientMode,
        response: { 200: claimReply('The claim, which an earlier call made.'), 201: claimReply('The claim, made.') },
      },
    },
    ({ params, body, query: { ttl = DEFAULT_TTL, client, wait, ...options } }, reply) =>
      withDisplay(reply, params.id, wait, async () => {
        const { claim, created } = await claimHost(registry, params.id, fleetRequest(body, client), options, ttl);
        reply.code(created ? 201 : 200);
        return claim;
      }),
  );

  app.post(
    '/claims/:id/resize',
    {
      config: {
        problems: [
          'format-required',
          'option-needs-policy',
          'claim-not-found',
          'output-not-available',
          'device-unsupported',
          'no-matching-mode',
        ],
      },
      preValidation: bodyIsOptional,
      schema: {
        operationId: 'resizeClaim',
        tags,
        summary: 'Resize a claim',
        description:
          "Picks again on the claim's own output, for another screen. An option or member that is left out is as in " +
          'the call that made the claim. A refusal leaves the claim as it was.',
        params: ClaimPath,
        querystring: ResizeQuery,
        body: ClientMode,
        response: { 200: claimReply('The claim. If its mode has changed, its earlier `display` is gone.') },
      },
    },
    ({ params, body, query: { client, wait, ...options } }, reply) =>
      withDisplay(reply, params.id, wait, () => resizeClaim(registry, params.id, clientScreen(body, client), options)),
  );

  app.post(
    '/claims/:id/renew',
    {
      config: { problems: ['claim-not-found'] },
      preValidation: noBody,
      schema: {
        operationId: 'renewClaim',
        tags,
        summary: 'Renew a claim',
        description: 'Makes a living claim last for at least `ttl` more seconds. It never takes a host.',
        params: ClaimPath,
        querystring: closed({ ttl }),
        response: { 200: claimReply('The claim. Its `state` is `silent` if the host has stopped its heartbeats.') },
      },
    },
    ({ params, query }) => renewClaim(registry, params.id, query.ttl ?? DEFAULT_TTL),
  );

  app.delete(
    '/claims/:id',
    {
      schema: {
        operationId: 'releaseClaim',
        tags,
        summary: 'Release a claim',
        description: 'Ends this claim and no other, so it is safe to repeat.',
        params: ClaimPath,
        response: { 204: Type.Null({ description: 'It has ended, or there was none.' }) },
      },
    },
    async ({ params }, reply) => {
      await releaseClaim(registry, params.id);
      return reply.code(204).send(null);
    },
  );

  app.get(
    '/claims/:id',
    {
      config: { problems: ['claim-not-found', 'database-unavailable'] },
      schema: {
        operationId: 'getClaim',
        tags,
        summary: 'Read a claim',
        description:
          "From this replica's memory, which can lag unless there is a `wait`. Only a renewal proves that a claim lives.",
        params: ClaimPath,
        querystring: closed({ wait }),
        response: { 200: Claim },
      },
    },
    ({ params: { id }, query }, reply) =>
      query.wait ? longPolls.run(reply, query.wait, (wait) => wait.forDisplay(id)) : readClaim(registry.snapshot, id),
  );

  app.get(
    '/claims',
    {
      schema: {
        operationId: 'listClaims',
        tags,
        summary: 'List claims',
        description:
          "The living claims in id order, a page at a time. A claim is selected by its host's labels and state.",
        querystring: ClaimPageQuery,
        response: { 200: ClaimPage },
      },
    },
    async ({ query }, reply) => {
      const { snapshot } = registry;
      const { items, nextCursor } = await ordinary.run(claimPage(snapshot, query));
      const page = { items: inSlices(items, ITEMS_AT_ONCE), nextCursor, warnings: warningsOf(snapshot, query) };
      return longJson<Static<typeof ClaimPage>>(reply, page);
    },
  );
}
