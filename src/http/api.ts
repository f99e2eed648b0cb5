/** What every route file is given. */
import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox';
import type {
  FastifyBaseLogger,
  FastifyInstance,
  FastifyRequest,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
  RouteOptions,
} from 'fastify';
import type { Reason } from '../problems.ts';
import { LIMITS } from '../schema/limits.ts';
import type { MemoryGuard } from './load/memory.ts';
import type { InWorker } from './load/workers/pool.ts';

export type Api = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  TypeBoxTypeProvider
>;

export type Access = 'open' | 'read' | 'write';

declare module 'fastify' {
  interface FastifyInstance {
    inWorker: InWorker;
    memory: MemoryGuard;
    /** The host whose own token the request has. */
    hostOf(request: Pick<FastifyRequest, 'headers'>): string | undefined;
    /** Gives up a request's place before its reply, which must then be short. */
    leaveGate(request: FastifyRequest): void;
  }

  interface FastifyRequest {
    /** The time for which it waited because it asked to. That is no part of its latency. */
    waitedMs: number;
  }

  interface FastifyContextConfig {
    /** Left out, GET and HEAD need read access and every other method write access. */
    access?: Access;
    /** Whether the token of the host that the path's `id` names will do too. */
    forOwnHost?: boolean;
    /** Whether a request is sure to take so little time and memory that it need not pass the gate. Left out, none is. */
    quick?(request: Pick<FastifyRequest, 'params' | 'query'>): boolean;
    /** The problems that this route gives beyond those that all of its kind do. They go into OpenAPI. */
    problems?: readonly Reason[];
    /** What a malformed request is called here, if not `invalid-request`. */
    malformed?: Reason;
  }
}

export const JSON_MEDIA_TYPE = 'application/json; charset=utf-8';

/** Whether a route takes a body of up to 8 MiB, which its handler gets as bytes. */
export function takesUpload({ bodyLimit }: RouteOptions): boolean {
  return bodyLimit === LIMITS.profileBytes;
}

/** Adds a hook that runs before those that the route has. */
export function addRouteHook<Name extends 'onRequest' | 'preParsing' | 'preValidation' | 'onError' | 'onSend'>(
  route: RouteOptions,
  name: Name,
  hook: Exclude<RouteOptions[Name], unknown[] | undefined>,
): void {
  route[name] = [hook, route[name] ?? []].flat() as RouteOptions[Name];
}
