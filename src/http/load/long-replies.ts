/** Replies that may run to hundreds of megabytes. */

import { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ordinary } from '../../pacer.ts';
import { holdsSlices, jsonPieces, type Sliced } from '../../schema/json-pieces.ts';
import { JSON_MEDIA_TYPE } from '../api.ts';

/** A reply that ends below this length is sent whole, with a Content-Length. */
const WHOLE_LENGTH = 256 * 1024;

/** Each piece waits for a slice, however fast the client reads. */
async function* streamed(start: string, rest: Iterable<string>): AsyncGenerator<string> {
  yield start;
  for (const piece of rest) {
    yield piece;
    await ordinary.slice();
  }
}

export type JsonReply = Pick<FastifyReply, 'type'> & { readonly request: Pick<FastifyRequest, 'method' | 'headers'> };

/**
 * What a handler returns for a body with sliced arrays: its text if that is short, else a stream that makes each
 * piece when the client has room for it. Fastify's types know neither, so the result has the type of the whole body.
 */
export async function longJson<Body>(reply: JsonReply, body: Sliced<Body>): Promise<Body> {
  reply.type(JSON_MEDIA_TYPE);
  if (!holdsSlices(body)) return JSON.stringify(body) as Body;
  const pieces = jsonPieces(body);
  let start = '';
  while (start.length < WHOLE_LENGTH) {
    await ordinary.slice();
    const { done, value } = pieces.next();
    if (done) return start as Body;
    start += value;
  }
  // For a HEAD, Fastify would run the stream to its end and drop it.
  const rest = reply.request.method === 'HEAD' ? [] : pieces;
  return Readable.from(streamed(start, rest), { objectMode: false }) as Body;
}
