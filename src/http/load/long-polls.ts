/** Requests that wait for a claim to change. They leave the gate, and have budgets of their own. */
import type { FastifyReply } from 'fastify';
import { Problem, quote } from '../../problems.ts';
import { Wait } from '../../registry/leases/wait.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Api } from '../api.ts';
import { bytesHeldBy } from './lane.ts';

/** So that no host fills the room that all hosts wait in. */
const MOST_PER_HOST = 16;

type Reply = Pick<FastifyReply, 'raw' | 'request'>;

export class LongPolls {
  private readonly app: Api;
  private readonly registry: Registry;
  private readonly budget: number;
  /** Reads may need no token, and must crowd out neither hosts nor writes. */
  private readonly held = { host: 0, read: 0, write: 0 };
  private readonly countByHost = new Map<string, number>();
  private readonly waits = new Set<Wait>();
  private isClosing = false;

  /** The waiting requests of each kind may hold `budget` bytes. */
  constructor(app: Api, registry: Registry, budget: number) {
    this.app = app;
    this.registry = registry;
    this.budget = budget;
    app.addHook('preClose', async () => {
      this.isClosing = true;
      for (const wait of this.waits) wait.end();
    });
  }

  /** Runs `write`, if there is one, and then `answer` outside the gate. A refusal for lack of room comes before both. */
  async run<Answer>(
    reply: Reply,
    seconds: number,
    answer: (wait: Wait) => Promise<Answer>,
    write?: () => Promise<unknown>,
  ): Promise<Answer> {
    const { request } = reply;
    const { socket } = request;
    const leaveRoom = this.enterRoom(request, write ? 'write' : 'read');
    // A caller that has left looks like one that has no more to send, so both are answered at once.
    const wait = new Wait(this.registry, this.isClosing || socket.readableEnded || socket.destroyed ? 0 : seconds);
    const end = (): void => wait.end();
    socket.on('end', end).on('close', end);
    this.waits.add(wait);
    let waitingSince: number | undefined;
    try {
      await write?.();
      this.app.leaveGate(request);
      waitingSince = performance.now();
      return await answer(wait);
    } finally {
      if (waitingSince) request.waitedMs = performance.now() - waitingSince;
      if (this.isClosing) reply.raw.setHeader('connection', 'close');
      this.waits.delete(wait);
      socket.off('end', end).off('close', end);
      leaveRoom();
    }
  }

  private enterRoom(request: Reply['request'], access: 'read' | 'write'): () => void {
    const { held, budget } = this;
    const [host, bytes] = [this.app.hostOf(request), bytesHeldBy(request.raw)];
    const room = host === undefined ? access : 'host';
    if (host !== undefined && this.countByHost.get(host) === MOST_PER_HOST) {
      const detail = `${MOST_PER_HOST} requests of the host ${quote(host)} are waiting. Send them one at a time.`;
      throw new Problem('server-busy', detail);
    }
    if (held[room] + bytes > budget) {
      const cause = `The requests that wait for claims hold all of the ${budget} bytes that a replica has for them`;
      throw new Problem('server-busy', `${cause}. Send this one again shortly, or to another replica.`);
    }
    const count = (step: 1 | -1): void => {
      held[room] += step * bytes;
      if (host === undefined) return;
      const own = (this.countByHost.get(host) ?? 0) + step;
      if (own > 0) this.countByHost.set(host, own);
      else this.countByHost.delete(host);
    };
    count(1);
    return () => count(-1);
  }
}
