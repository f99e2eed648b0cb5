/**
 * The writes with one host's token go one at a time, and wait with their bodies unread. So a host holds one upload, one
 * worker and one place at the gate at most, and its reports are stored in the order in which they came.
 */
import type { FastifyRequest } from 'fastify';
import { Problem, quote } from '../../problems.ts';
import { type Api, addRouteHook } from '../api.ts';
import { accessOf } from '../tokens.ts';
import { Lane, type WaitingRoom } from './lane.ts';

/** So that no host fills the room that all writes wait in. */
const MOST_WAITING = 16;

/** Acts on the routes that are added later. */
export function queueHostWrites(app: Api, room: WaitingRoom): void {
  const lanes = new Map<string, Lane>();
  const placed = new WeakMap<FastifyRequest, { host: string; lane: Lane }>();

  app.addHook('onRoute', (route) => {
    if (!route.config?.forOwnHost || accessOf(route) !== 'write') return;
    addRouteHook(route, 'preParsing', (request, reply, _payload, done) => {
      const host = app.hostOf(request);
      if (host === undefined) return done();
      const lane = lanes.get(host) ?? new Lane(1, room);
      if (lane.waiting.size === MOST_WAITING) {
        const detail = `${MOST_WAITING} writes of the host ${quote(host)} are waiting. Send them one at a time.`;
        return done(new Problem('server-busy', detail));
      }
      lanes.set(host, lane);
      const start = (): void => {
        placed.set(request, { host, lane });
        done();
      };
      lane.enter(reply, start, done);
    });
    addRouteHook(route, 'onError', (request, _reply, error, done) => {
      placed.get(request)?.lane.shareOutage(error);
      done();
    });
    addRouteHook(route, 'onSend', (request, _reply, payload, done) => {
      const place = placed.get(request);
      placed.delete(request);
      done(null, payload);
      place?.lane.release(request.url);
      if (place?.lane.taken === 0) lanes.delete(place.host);
    });
  });
}
