/** Places to work, and the requests that wait for one. */
import type { IncomingMessage } from 'node:http';
import type { FastifyReply } from 'fastify';
import { Problem } from '../../problems.ts';
import { hasBody } from './linger.ts';

/** The objects of a request and its connection. */
const BYTES_PER_REQUEST = 6 * 1024;
/** A query or headers of many short parts take this many times their length. */
const BYTES_PER_CHARACTER = 8;
/** Of a body that nobody reads, Node takes about this much before it stops reading the connection. */
const UNREAD_BODY_BYTES = 64 * 1024;
/** What nginx logs for a caller that has left. It is never sent. */
export const CALLER_LEFT = 499;

/** `body` is undefined until it has been read. */
export function bytesHeldBy(request: IncomingMessage, body?: Buffer): number {
  const { url = '', rawHeaders, headers } = request;
  const characters = rawHeaders.reduce((length, text) => length + text.length, url.length);
  const unread = hasBody(request) ? Math.min(Number(headers['content-length'] ?? Infinity), UNREAD_BODY_BYTES) : 0;
  return BYTES_PER_REQUEST + BYTES_PER_CHARACTER * characters + (body?.length ?? unread);
}

/** The memory that the waiting requests of some lanes share. */
export interface WaitingRoom {
  readonly budget: number;
  held: number;
  /** Without it they wait for as long as their callers do. */
  readonly longestWaitMs?: number;
}

interface Waiter {
  readonly url: string;
  /** It has been given a place. */
  start(): void;
  refuse(refusal: Error): void;
}

/** No URL takes more than half of the places, so a flood of one costly request holds up no cheap one. */
export class Lane {
  /** Oldest first. */
  readonly waiting = new Set<Waiter>();
  taken = 0;
  private readonly places: number;
  private readonly room: WaitingRoom;
  private readonly takenBy = new Map<string, number>();

  constructor(places: number, room: WaitingRoom) {
    this.places = places;
    this.room = room;
  }

  /** Calls `start` once the request has a place, or else `refuse`, unless its caller leaves first. */
  enter(reply: FastifyReply, start: () => void, refuse: (refusal: Error) => void): void {
    const { room, waiting } = this;
    const { raw, url, body, socket } = reply.request;
    // Its body would never end, nor its place be free.
    if (socket.destroyed) return void reply.code(CALLER_LEFT).send();
    if (this.take(url)) return void start();
    const bytes = bytesHeldBy(raw, body as Buffer | undefined);
    const onLeavingQueue =
      <Args extends unknown[]>(next: (...args: Args) => unknown) =>
      (...args: Args): void => {
        room.held -= bytes;
        waiting.delete(waiter);
        clearTimeout(timer);
        socket.off('end', drop).off('close', drop);
        next(...args);
      };
    const waiter: Waiter = { url, start: onLeavingQueue(start), refuse: onLeavingQueue(refuse) };
    // A caller that has left looks like one that has no more to send.
    const drop = onLeavingQueue(() => {
      socket.destroy();
      reply.code(CALLER_LEFT).send();
    });
    const tellBusy = (cause: string): void =>
      waiter.refuse(new Problem('server-busy', `${cause} Send this one again shortly.`));
    const { longestWaitMs: ms } = room;
    const timer = ms && setTimeout(tellBusy, ms, `Earlier requests have kept it waiting for ${ms / 1000} seconds.`);
    room.held += bytes;
    waiting.add(waiter);
    socket.on('end', drop).on('close', drop);
    if (room.held <= room.budget) return;
    tellBusy(`The requests that are waiting hold all of the ${room.budget} bytes that a replica has for them.`);
  }

  release(url: string): void {
    const own = (this.takenBy.get(url) as number) - 1;
    if (own > 0) this.takenBy.set(url, own);
    else this.takenBy.delete(url);
    this.taken--;
    for (const waiter of this.waiting) {
      if (this.taken === this.places) break;
      if (this.take(waiter.url)) waiter.start();
    }
  }

  /** Those that wait would each find the database down too, after a timeout of their own. */
  shareOutage(error: Error): void {
    if (!(error instanceof Problem) || error.reason !== 'database-unavailable') return;
    for (const waiter of this.waiting) waiter.refuse(error);
  }

  private take(url: string): boolean {
    const own = this.takenBy.get(url) ?? 0;
    if (this.taken === this.places || own >= this.places / 2) return false;
    this.takenBy.set(url, own + 1);
    this.taken++;
    return true;
  }
}
