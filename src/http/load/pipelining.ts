/** Requests that are sent on one connection without waiting for the replies. */
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { bytesHeldBy } from './lane.ts';

/**
 * Makes each wait until the reply before it has gone, so that a client that does not read piles up no replies. Node
 * reads on meanwhile, and no refusal can overtake them: so past `budget` bytes, the connection that holds most is closed.
 */
export function answerInOrder(server: Server, budget: number): void {
  const [answer] = server.listeners('request') as [(request: IncomingMessage, response: ServerResponse) => void];
  const heldBy = new Map<Socket, number>();
  let held = 0;

  function close(socket: Socket): void {
    held -= heldBy.get(socket) ?? 0;
    heldBy.delete(socket);
    socket.destroy();
  }

  function hold(socket: Socket, bytes: number): void {
    if (socket.destroyed) return;
    if (!heldBy.has(socket)) socket.once('close', () => close(socket));
    heldBy.set(socket, (heldBy.get(socket) ?? 0) + bytes);
    held += bytes;
    if (held > budget) close([...heldBy].reduce((most, each) => (each[1] > most[1] ? each : most))[0]);
  }

  server.off('request', answer).on('request', (request, response) => {
    if (response.socket !== null) return answer(request, response);
    const [{ socket }, bytes] = [request, bytesHeldBy(request)];
    hold(socket, bytes);
    response.once('socket', () => {
      hold(socket, -bytes);
      setImmediate(answer, request, response);
    });
  });
}
