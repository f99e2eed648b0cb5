import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/**
 * A relay on loopback. While `silent` it is a cut cable: no bytes pass and nothing is closed. Setting `target` leads
 * new connections to another port, as a change of DNS does. Once `cutAt` gives a length for a client's message, that
 * much is delivered, and that one connection is silent for good.
 */
export async function relayTo(port) {
  const relay = { silent: false, target: port, cutAt: undefined };
  const sockets = [];
  const server = createServer((client) => {
    const upstream = connect(relay.target, '127.0.0.1');
    sockets.push(client, upstream);
    let isCut = false;
    function pass(from, to, bytes) {
      if (relay.silent || isCut) return;
      const length = from === client ? relay.cutAt?.(bytes) : undefined;
      if (length !== undefined) [isCut, relay.cutAt] = [true, undefined];
      to.write(bytes.subarray(0, length));
    }
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      from
        .on('data', (bytes) => pass(from, to, bytes))
        .on('error', () => {})
        .on('close', () => isCut || to.destroy());
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return Object.assign(relay, { port: server.address().port });
}

/** The same database, reached through another port. */
export const atPort = (url, port) => url.replace(/:\d+\//, `:${port}/`);
