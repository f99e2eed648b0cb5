/**
 * The one way in for every request that is not quick. It waits, with its body whole but not yet parsed, for one of its
 * route's places and then for a slice of time. It keeps the place until its reply has gone.
 */

import type { IncomingMessage } from 'node:http';
import type { FastifyReply, FastifyRequest, HookHandlerDoneFunction } from 'fastify';
import { noteConnection, ordinary } from '../../pacer.ts';
import { Problem } from '../../problems.ts';
import { LARGEST_GROUP } from '../../registry/writer.ts';
import { type Access, type Api, addRouteHook } from '../api.ts';
import { accessOf } from '../tokens.ts';
import { Lane, type Waiter } from './lane.ts';
import { UnreadReplies } from './unread.ts';

/** Each route has its own, so that none waits behind another. Writes have as many as can share a commit. */
const PLACES: Record<Access, number> = { open: 8, read: 8, write: LARGEST_GROUP };
/** The objects of a request and its connection. */
const BYTES_PER_REQUEST = 6 * 1024;
/** A query or headers of many short parts take this many times their length. */
const BYTES_PER_CHARACTER = 8;
/** What nginx logs for a caller that has left. It is never sent. */
const CALLER_LEFT = 499;

/** Without its body. */
export function bytesHeldBy({ url = '', rawHeaders }: IncomingMessage): number {
  const characters = rawHeaders.reduce((length, text) => length + text.length, url.length);
  return BYTES_PER_REQUEST + BYTES_PER_CHARACTER * characters;
}

/**
 * Puts the gate before every route that is added later. The requests that wait may hold `budget` bytes for each kind
 * of access, and so may the replies that are not being read.
 */
export function gateRoutes(app: Api, budget: number): void {
  const held: Record<Access, number> = { open: 0, read: 0, write: 0 };
  const unread = new UnreadReplies(budget);
  const placed = new WeakSet<FastifyRequest>();
  app.server.on('connection', noteConnection);
  // Node would end a connection as soon as its caller has no more to send, as `nc -N` has, and lose a reply in the making.
  Object.assign(app.server, { httpAllowHalfOpen: true });

  async function start(reply: FastifyReply, done: HookHandlerDoneFunction): Promise<void> {
    placed.add(reply.request);
    await ordinary.slice();
    if (reply.raw.destroyed) reply.code(CALLER_LEFT).send();
    else done();
  }

  function wait(lane: Lane, access: Access, reply: FastifyReply, done: HookHandlerDoneFunction): void {
    const { raw, url, body, socket } = reply.request;
    const bytes = bytesHeldBy(raw) + ((body as Buffer | undefined)?.length ?? 0);
    const onLeavingQueue =
      <Args extends unknown[]>(next: (...args: Args) => unknown) =>
      (...args: Args): void => {
        held[access] -= bytes;
        lane.waiting.delete(waiter);
        socket.off('end', drop).off('close', drop);
        next(...args);
      };
    const waiter: Waiter = { url, start: onLeavingQueue(() => start(reply, done)), refuse: onLeavingQueue(done) };
    // A caller that has left looks like one that has no more to send.
    const drop = onLeavingQueue(() => {
      socket.destroy();
      reply.code(CALLER_LEFT).send();
    });
    held[access] += bytes;
    lane.waiting.add(waiter);
    socket.on('end', drop).on('close', drop);
    if (held[access] <= budget) return;
    const detail = `The requests that are waiting hold all of the ${budget} bytes that a replica has for them.`;
    waiter.refuse(new Problem('server-busy', `${detail} Send this one again shortly.`));
  }

  app.addHook('onRoute', (route) => {
    const access = accessOf(route);
    const lane = new Lane(PLACES[access]);
    addRouteHook(route, 'preValidation', (request, reply, done) => {
      if (route.config?.quick?.(request)) done();
      else if (lane.take(request.url)) void start(reply, done);
      else wait(lane, access, reply, done);
    });
    // Those that wait would each find the same, after a timeout of their own.
    addRouteHook(route, 'onError', (request, _reply, error, done) => {
      const isOutage = placed.has(request) && error instanceof Problem && error.reason === 'database-unavailable';
      if (isOutage) for (const waiter of lane.waiting) waiter.refuse(error);
      done();
    });
    // Not before there is a reply: the work of a caller that has left goes on, and still counts.
    addRouteHook(route, 'onSend', (request, reply, payload, done) => {
      if (placed.delete(request)) unread.whenGone(reply.raw, () => lane.release(request.url));
      done(null, payload);
    });
  });
}
