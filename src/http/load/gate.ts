/**
 * The one way in for every request that is not quick. It waits, with its body whole but not yet parsed, for one of its
 * route's places and then for a slice of time. It keeps the place until its reply has gone, or it starts a long poll.
 */

import type { FastifyReply, FastifyRequest, HookHandlerDoneFunction } from 'fastify';
import { noteConnection, ordinary } from '../../pacer.ts';
import { LARGEST_GROUP } from '../../registry/writer.ts';
import { type Access, type Api, addRouteHook } from '../api.ts';
import { accessOf } from '../tokens.ts';
import { queueHostWrites } from './host-lanes.ts';
import { CALLER_LEFT, Lane } from './lane.ts';
import { UnreadReplies } from './unread.ts';

/** Each route has its own, so that none waits behind another. Writes have as many as can share a commit. */
const PLACES: Record<Access, number> = { open: 8, read: 8, write: LARGEST_GROUP };

/**
 * Puts the gate before every route that is added later. The requests that wait may hold `budget` bytes for each kind
 * of access, and so may the replies that are not being read.
 */
export function gateRoutes(app: Api, budget: number, requestTimeoutMs: number): void {
  // A write whose body is still unread must be told that the server is busy, and not that it was sent too slowly.
  const write = { budget, held: 0, longestWaitMs: requestTimeoutMs / 2 };
  const rooms = { open: { budget, held: 0 }, read: { budget, held: 0 }, write };
  const unread = new UnreadReplies(budget);
  const placed = new WeakMap<FastifyRequest, Lane>();
  app.server.on('connection', noteConnection);
  // Node would end a connection as soon as its caller has no more to send, as `nc -N` has, and lose a reply in the making.
  Object.assign(app.server, { httpAllowHalfOpen: true });

  async function start(lane: Lane, reply: FastifyReply, done: HookHandlerDoneFunction): Promise<void> {
    placed.set(reply.request, lane);
    await ordinary.slice();
    if (reply.raw.destroyed) reply.code(CALLER_LEFT).send();
    else done();
  }

  app.decorate('leaveGate', (request) => {
    placed.get(request)?.release(request.url);
    placed.delete(request);
  });
  queueHostWrites(app, rooms.write);
  app.addHook('onRoute', (route) => {
    const access = accessOf(route);
    const lane = new Lane(PLACES[access], rooms[access]);
    addRouteHook(route, 'preValidation', (request, reply, done) => {
      if (route.config?.quick?.(request)) done();
      else lane.enter(reply, () => void start(lane, reply, done), done);
    });
    addRouteHook(route, 'onError', (request, _reply, error, done) => {
      if (placed.has(request)) lane.shareOutage(error);
      done();
    });
    // Not before there is a reply: the work of a caller that has left goes on, and still counts.
    addRouteHook(route, 'onSend', (request, reply, payload, done) => {
      if (placed.delete(request)) unread.whenGone(reply.raw, () => lane.release(request.url));
      done(null, payload);
    });
  });
}
