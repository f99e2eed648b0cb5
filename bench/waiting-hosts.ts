/**
 * A process that stands in for agents: each host waits for its claim on a connection of its own, with its own token.
 * At each message from its parent they all drop their connections, and as many as it says connect again. It then answers.
 */
import { connect, type Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { hostToken } from '../src/profile/host-token.ts';
import { LIMITS } from '../src/schema/limits.ts';
import { hostId } from './fleet.ts';

export interface Order {
  readonly port: number;
  readonly secret: string;
  readonly count: number;
}

function waitForClaims({ port, secret }: Order, host: number): Socket {
  const socket = connect({ host: '127.0.0.1', port, noDelay: true }).setEncoding('latin1');
  const headers = `host: localhost\r\nauthorization: Bearer ${hostToken(secret, hostId(host))}`;
  function ask(etag: string, wait: number): void {
    socket.write(
      `GET /profiles/${hostId(host)}/claim?wait=${wait} HTTP/1.1\r\n${headers}\r\nif-none-match: ${etag}\r\n\r\n`,
    );
  }
  // The first waits end at all times, so that any second has its share of the asking again.
  ask('"none"', 1 + (host % LIMITS.waitSeconds));
  return socket.on('data', (reply: string) => {
    const etag = /^etag: (.*)\r$/m.exec(reply)?.[1];
    if (etag === undefined) throw new Error(`The server refused: ${reply}`);
    ask(etag, LIMITS.waitSeconds);
  });
}

const sockets: Socket[] = [];
process.on('disconnect', () => process.exit());
process.on('message', async (order: Order) => {
  for (const socket of sockets.splice(0)) socket.destroy();
  // Between connections it sends the requests of those that are made, as separate machines would.
  for (; sockets.length < order.count; await nextTurn()) sockets.push(waitForClaims(order, sockets.length));
  process.send?.('done');
});
