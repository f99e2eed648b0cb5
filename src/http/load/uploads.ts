/** Bodies of up to 8 MiB: how many may be under way, and where they are read. */

import { Transform } from 'node:stream';
import type { FastifyRequest, RequestPayload } from 'fastify';
import { ordinary } from '../../pacer.ts';
import { Problem } from '../../problems.ts';
import { LIMITS } from '../../schema/limits.ts';
import { type Access, type Api, addRouteHook, takesUpload } from '../api.ts';
import type { BodyHeaders } from '../input/json-body.ts';
import { accessOf } from '../tokens.ts';
import { readInSlices } from './linger.ts';

/** JSON up to this length is parsed within milliseconds, so it takes neither a thread nor a share of the budget. */
const SMALL_BYTES = 64 * 1024;
const BUDGET_BYTES = 4 * LIMITS.profileBytes;

/** A body over the limit is told so, since no later try would succeed. */
function shareFor(bytes: number): number {
  return bytes > SMALL_BYTES && bytes <= LIMITS.profileBytes ? bytes : 0;
}

/** Makes the routes of this access that are added later refuse a large body for which memory or the others leave no room. */
export function limitUploads(app: Api, access: Access): void {
  const shares = new WeakMap<FastifyRequest, number>();
  let taken = 0;

  function setShare(request: FastifyRequest, bytes: number): Problem | null {
    const others = taken - (shares.get(request) ?? 0);
    const share = shareFor(bytes);
    const refusal = app.memory.refusalOfBody(share);
    if (refusal) return refusal;
    if (others + share > BUDGET_BYTES) {
      const detail = `Bodies of ${others} bytes are under way, and a replica takes ${BUDGET_BYTES} at a time.`;
      return new Problem('server-busy', `${detail} Send this one again shortly.`);
    }
    shares.set(request, share);
    taken = others + share;
    return null;
  }

  /** A body counts by the bytes that have come, so one that stalls holds no room for the rest. */
  function counted(request: FastifyRequest, payload: RequestPayload): RequestPayload {
    let length = 0;
    const counter = new Transform({
      transform(chunk: Buffer, _encoding, done) {
        length += chunk.length;
        done(setShare(request, length), chunk);
      },
      // At its end Fastify copies the body whole, and bodies that began together end together.
      flush: (done) => void ordinary.slice().then(() => done()),
    });
    payload.on('error', (error) => counter.destroy(error));
    // Fastify reports the error if it is still reading.
    payload.pipe(counter).on('error', () => {});
    readInSlices(payload);
    return counter;
  }

  app.addHook('onRoute', (route) => {
    if (!takesUpload(route) || accessOf(route) !== access) return;
    route.preParsing = (request, _reply, payload, done) => {
      const stated = shareFor(Number(request.headers['content-length'] ?? 0));
      const refusal = app.memory.refusalOfBody(stated);
      const mayBeLarge = stated > 0 || request.headers['transfer-encoding'] !== undefined;
      done(refusal, mayBeLarge && !refusal ? counted(request, payload) : payload);
    };
    // The share is held until the work is done, even if the caller has left, but not while a reply is being read.
    addRouteHook(route, 'onSend', (request, _reply, payload, done) => {
      request.raw.unpipe();
      request.body = undefined;
      setShare(request, 0);
      done(null, payload);
    });
  });
}

/** Reads a JSON body that came as bytes: a large one on another thread. */
export async function readJsonUpload<Argument, Result>(
  request: Pick<FastifyRequest, 'server' | 'headers'> & { readonly body: Buffer | null },
  task: (bytes: Buffer, headers: BodyHeaders, argument: Argument) => Result,
  argument: Argument,
): Promise<Result> {
  const bytes = request.body ?? Buffer.alloc(0);
  if (bytes.length <= SMALL_BYTES) return task(bytes, request.headers, argument);
  return request.server.inWorker(task, bytes, request.headers, argument);
}
