/**
 * The one way in for every request that is not quick. It waits, with its body whole but not yet parsed, for one of its
 * route's places and then for a turn of the event loop. It keeps the place until its reply has gone.
 */
import type { FastifyReply, FastifyRequest, HookHandlerDoneFunction } from 'fastify';
import { Problem } from '../../problems.ts';
import { type Access, type Api, addRouteHook } from '../api.ts';
import { accessOf } from '../tokens.ts';
import { noteConnection, ownTurn } from './turns.ts';
import { UnreadReplies } from './unread.ts';

/** Each route has its own, so that a flood of one holds up no other. Writes have as many as can share a commit. */
const PLACES: Record<Access, number> = { open: 4, read: 4, write: 256 };
/** The objects of a request and its connection. */
const BYTES_PER_REQUEST = 6 * 1024;
/** A query or headers of many short parts take this many times their length. */
const BYTES_PER_CHARACTER = 8;
/** What nginx logs for a caller that has left. It is never sent. */
const CALLER_LEFT = 499;

/** A route's places, and the requests that wait for one, oldest first. */
class Lane {
  readonly waiting = new Set<() => void>();
  free: number;

  constructor(places: number) {
    this.free = places;
  }

  /** Hands a place on. */
  readonly release = (): void => {
    const [next] = this.waiting;
    if (next) next();
    else this.free++;
  };
}

function bytesHeldBy({ raw, body }: FastifyRequest): number {
  const characters = raw.rawHeaders.reduce((length, text) => length + text.length, raw.url?.length ?? 0);
  return BYTES_PER_REQUEST + BYTES_PER_CHARACTER * characters + ((body as Buffer | undefined)?.length ?? 0);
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

  async function start(reply: FastifyReply, done: HookHandlerDoneFunction): Promise<void> {
    placed.add(reply.request);
    await ownTurn();
    if (reply.raw.destroyed) reply.code(CALLER_LEFT).send();
    else done();
  }

  function enter(lane: Lane, access: Access, reply: FastifyReply, done: HookHandlerDoneFunction): void {
    if (lane.free > 0) {
      lane.free--;
      return void start(reply, done);
    }
    const bytes = bytesHeldBy(reply.request);
    if (held[access] + bytes > budget) {
      const detail = `Requests that hold ${held[access]} bytes are waiting, and a replica lets ${budget} wait.`;
      return void done(new Problem('server-busy', `${detail} Send this one again shortly.`));
    }
    function leaveQueue(): void {
      held[access] -= bytes;
      lane.waiting.delete(takePlace);
      reply.raw.off('close', drop);
    }
    function takePlace(): void {
      leaveQueue();
      void start(reply, done);
    }
    function drop(): void {
      leaveQueue();
      reply.code(CALLER_LEFT).send();
    }
    held[access] += bytes;
    lane.waiting.add(takePlace);
    reply.raw.on('close', drop);
  }

  app.addHook('onRoute', (route) => {
    const access = accessOf(route);
    const lane = new Lane(PLACES[access]);
    const quick = route.config?.quick;
    addRouteHook(route, 'preValidation', (request, reply, done) =>
      quick?.(request) ? done() : enter(lane, access, reply, done),
    );
    // Not before there is a reply: the work of a caller that has left goes on, and still counts.
    addRouteHook(route, 'onSend', (request, reply, payload, done) => {
      if (placed.delete(request)) unread.whenGone(reply.raw, lane.release);
      done(null, payload);
    });
  });
}
