/**
 * The yardstick: Fastify with nothing switched on. It echoes matches, and replays the lists that it is given. With the
 * argument `node:http` it takes Fastify out of the way, and answers `{}` to everything.
 */
import Fastify from 'fastify';

const replies = new Map<string, Buffer>();
const app = Fastify();

app.post('/outputs/:id/closest-match', (request) => request.body);
app.get('/outputs/:id/modes', (request, reply) => {
  reply.type('application/json; charset=utf-8').send(replies.get(request.url));
});
app.post<{ Body: { from: string; paths: string[] } }>('/replay', async ({ body }) => {
  for (const path of body.paths) replies.set(path, Buffer.from(await (await fetch(body.from + path)).arrayBuffer()));
  return {};
});

if (process.argv[2] === 'node:http') {
  app.server.removeAllListeners('request').on('request', (_request, response) => response.end('{}'));
}

console.log(JSON.stringify({ url: await app.listen({ host: '127.0.0.1', port: 0 }) }));
