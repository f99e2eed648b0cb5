/** What every route file is given. */
import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox';
import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from 'fastify';
import type { Reason } from '../problems.ts';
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
  }

  interface FastifyContextConfig {
    /** Left out, GET and HEAD need read access and every other method write access. */
    access?: Access;
    /** The problems that this route gives beyond those that all of its kind do. They go into OpenAPI. */
    problems?: readonly Reason[];
    /** What a malformed request is called here, if not `invalid-request`. */
    malformed?: Reason;
  }
}

export const JSON_MEDIA_TYPE = 'application/json; charset=utf-8';
