/** Replies that may run to hundreds of megabytes. */
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';
import { jsonPieces, type Sliced } from '../schema/json-pieces.ts';
import { JSON_MEDIA_TYPE } from './api.ts';

/** A reply that ends below this length is sent whole, with a Content-Length. */
const WHOLE_LENGTH = 256 * 1024;

async function* inTurns(start: string, rest: Iterable<string>): AsyncGenerator<string> {
  yield start;
  for (const piece of rest) {
    // A client that reads as fast as we write would otherwise keep the event loop to itself.
    await nextTurn();
    yield piece;
  }
}

/**
 * What a handler returns for a body with sliced arrays: its text if that is short, else a stream that makes each
 * piece when the client has room for it. Fastify's types know neither, so the result has the type of the whole body.
 */
export function longJson<Body>(reply: Pick<FastifyReply, 'type'>, body: Sliced<Body>): Body {
  reply.type(JSON_MEDIA_TYPE);
  const pieces = jsonPieces(body);
  let start = '';
  while (start.length < WHOLE_LENGTH) {
    const { done, value } = pieces.next();
    if (done) return start as Body;
    start += value;
  }
  return Readable.from(inTurns(start, pieces), { objectMode: false }) as Body;
}
