/** The routes that have a shortcut, and how each is answered. */
import type { RouteOptions } from 'fastify';
import { type ListQuery, listModes } from '../../calls/list-modes.ts';
import type { Registry } from '../../registry/registry.ts';
import { listingBytesAtMost, writeListing } from './listing-json.ts';

/** All that these routes' handlers read of a request, validated. */
export interface PlainRequest {
  readonly params: { readonly id: string };
  readonly query: unknown;
  readonly body: unknown;
}

/** JSON in ASCII: as text, or as a function that writes it into the space that it asks for. */
export type Body = string | ((space: (bytes: number) => Buffer) => Buffer);

/** Changes nothing if it throws or gives undefined, which both leave the request to Fastify. */
export type Answer = (request: PlainRequest) => Body | undefined;

/** A longer list passes the gate and is streamed, so that slow readers cannot fill the memory. */
const MOST_MODES = 2048;

export function answerFor(route: RouteOptions, registry: Registry): Answer | undefined {
  const handler = route.handler as (request: PlainRequest) => object;
  const ifQuick: Answer = (request) => (route.config?.quick?.(request) ? JSON.stringify(handler(request)) : undefined);

  function byListWriter(withStereo: boolean): Answer {
    return (request) => {
      const query = request.query as ListQuery;
      const output = registry.snapshot.output(request.params.id);
      if (output.list.rowCount > MOST_MODES) return undefined;
      if (query.countOnly) return JSON.stringify(handler(request));
      const listing = listModes(output, query);
      if (listing.count > MOST_MODES) return undefined;
      return (space) => writeListing(listing, withStereo, space(listingBytesAtMost(listing)));
    };
  }

  const answers: Record<string, Answer> = {
    'POST /outputs/:id/closest-match': ifQuick,
    'GET /outputs/:id/closest-match': ifQuick,
    'GET /outputs/:id/modes': byListWriter(true),
    'GET /outputs/:id/legacy/modes': byListWriter(false),
  };
  return answers[`${route.method} ${route.url}`];
}
