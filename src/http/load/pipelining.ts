/** Requests that are sent on one connection without waiting for the replies. */
import type { IncomingMessage, Server, ServerResponse } from 'node:http';

/** On all connections together. Node reads on while they wait, and a reply cannot overtake them to refuse one. */
const MOST_WAITING = 8192;

/** Makes each wait until the reply before it has gone, so that a client that does not read piles up no replies. */
export function answerInOrder(server: Server): void {
  const [answer] = server.listeners('request') as [(request: IncomingMessage, response: ServerResponse) => void];
  let waiting = 0;
  const leave = (): number => waiting--;

  server.off('request', answer).on('request', (request, response) => {
    if (response.socket !== null) return answer(request, response);
    if (waiting === MOST_WAITING || request.socket.destroyed) return void request.socket.destroy();
    waiting++;
    request.on('close', leave);
    response.once('socket', () => {
      request.off('close', leave);
      leave();
      setImmediate(answer, request, response);
    });
  });
}
