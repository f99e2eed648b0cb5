/** Listening and draining, alike on every address of the host. */
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import type { Api } from './api.ts';

/** How many connections may wait to be accepted. Node's 511 would make the rest of a burst wait for a second try. */
const BACKLOG = 4096;

/** Once draining has begun, a connection has this long to get the head of a request across. */
const LAST_CALL_MS = 500;

export interface Listening {
  readonly url: string;
  /** Stops listening, and waits for the requests under way. */
  drain(): Promise<void>;
}

/** Clients differ in which of the addresses of `localhost` they try. */
async function addressesOf(host: string): Promise<string[]> {
  if (host.toLowerCase() !== 'localhost') return [host];
  return [...new Set((await lookup(host, { all: true })).map(({ address }) => address))];
}

/**
 * Hands the connections of another address to the app's one HTTP server. Fastify would start a second, which has none
 * of the first one's listeners.
 */
async function relay(app: Api, host: string, port: number): Promise<Server[]> {
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) =>
    app.server.emit('connection', socket),
  );
  try {
    await once(server.listen({ host, port, backlog: BACKLOG }), 'listening');
    return [server];
  } catch (error) {
    // A hosts file names ::1 even where IPv6 is off. But with the port taken, some clients would reach a stranger.
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') throw error;
    return [];
  }
}

export async function listen(app: Api, host: string, port: number): Promise<Listening> {
  const sockets = new Set<Socket & { _httpMessage?: unknown }>();
  app.server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  const [first, ...others] = await addressesOf(host);
  const url = await app.listen({ host: first, port, backlog: BACKLOG });
  const relays: Server[] = [];

  async function drain(): Promise<void> {
    const lastCall = performance.now() + LAST_CALL_MS;
    const reaper = setInterval(() => {
      // A connection that was busy when closing began would otherwise be kept alive after its reply.
      app.server.closeIdleConnections();
      // Node takes one that has sent nothing, or half a head, for busy. `_httpMessage` is the reply in the making.
      if (performance.now() > lastCall) for (const socket of sockets) if (!socket._httpMessage) socket.destroy();
    }, 50);
    const closed = [app.close(), ...relays.map((server) => once(server.close(), 'close'))];
    await Promise.all(closed).finally(() => clearInterval(reaper));
  }

  try {
    for (const other of others) relays.push(...(await relay(app, other, (app.server.address() as AddressInfo).port)));
  } catch (error) {
    await drain();
    throw error;
  }
  return { url, drain };
}
