/** The headers with which a caller sets conditions on a call, or asks for less of a reply. */
import type { FastifyReply, FastifyRequest } from 'fastify';
import { checkIfMatch, listsTag, type Preconditions } from '../../registry/preconditions.ts';
import type { Sliced } from '../../schema/json-pieces.ts';
import { type JsonReply, longJson } from '../load/long-replies.ts';

type Reply = JsonReply & Pick<FastifyReply, 'header' | 'statusCode'> & { send(payload: never): unknown };

/** RFC 7240: one of a list, perhaps quoted, perhaps with parameters. Of two, the first counts. */
const RETURN_PREFERENCE = /(?:^|,)\s*return\s*=\s*("?)([^\s,;"]*)\1\s*(?:[,;]|$)/i;

export function preconditionsOf({ headers }: Pick<FastifyRequest, 'headers'>): Preconditions {
  return { ifMatch: headers['if-match'], ifNoneMatch: headers['if-none-match'] };
}

async function tagged<Body>(reply: Reply, status: number, etag: string, body?: Sliced<Body>): Promise<Body> {
  reply.statusCode = status;
  reply.header('etag', etag);
  // An empty text would get a Content-Type, which a cache would copy from a 304 to the reply that it holds.
  return body === undefined ? (reply.send(undefined as never) as Body) : longJson<Body>(reply, body);
}

/** What the handler of a read returns: the body, unless the caller has this version of it. */
export function readReply<Body>(reply: Reply, etag: string, body: Sliced<Body>): Promise<Body> {
  checkIfMatch(reply.request.headers['if-match'], etag);
  const isKnown = listsTag(reply.request.headers['if-none-match'] ?? '', etag, true);
  return isKnown ? tagged<Body>(reply, 304, etag) : tagged<Body>(reply, 200, etag, body);
}

/** What the handler of a write returns: the body, unless the caller prefers none. */
export function writeReply<Body>(reply: Reply, etag: string, body: Sliced<Body>, created = false): Promise<Body> {
  const preferred = RETURN_PREFERENCE.exec(String(reply.request.headers.prefer))?.[2];
  if (preferred?.toLowerCase() !== 'minimal') return tagged<Body>(reply, created ? 201 : 200, etag, body);
  reply.header('preference-applied', 'return=minimal');
  // Even for a new profile: generated clients parse the body of a 201.
  return tagged<Body>(reply, 204, etag);
}
