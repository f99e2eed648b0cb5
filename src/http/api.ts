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

export type Api = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  TypeBoxTypeProvider
>;

export type Access = 'open' | 'read' | 'write';

/** JSON in ASCII: as text, or as a function that writes it into the space that it asks for. */
export type ShortcutBody = string | ((space: (bytes: number) => Buffer) => Buffer);

/** Answers a validated request for one output, as the route's handler would. It changes nothing if it throws. */
export type Shortcut = (outputId: string, query: never, body: never) => ShortcutBody;

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Left out, GET and HEAD need read access and every other method write access. */
    access?: Access;
    /** The problems that this route gives beyond those that all of its kind do. They go into OpenAPI. */
    problems?: readonly Reason[];
    /** What a malformed request is called here, if not `invalid-request`. */
    malformed?: Reason;
    /** For a route below `/outputs/:id`; see shortcuts.ts. */
    shortcut?: Shortcut;
  }
}

export const JSON_MEDIA_TYPE = 'application/json; charset=utf-8';
