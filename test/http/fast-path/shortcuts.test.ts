import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished, vi } from 'vitest';
import { useApp } from '../../support/app.ts';
import { hostJson } from '../../support/modes.ts';

const service = useApp({ readTokens: ['reader'], writeTokens: ['writer'] });
const authorization = 'Bearer reader';
const TV = '/outputs/made-up-workstation.0';
const MATCH = `${TV}/closest-match?device=11_0`;

function wire({ method, url, payload = '', headers }) {
  const lines = Object.entries({ host: 'localhost', 'content-length': payload.length, ...headers }).map((pair) =>
    pair.join(': '),
  );
  return `${method} ${url} HTTP/1.1\r\n${lines.join('\r\n')}\r\n\r\n${payload}`;
}

async function openSocket() {
  const socket = connect(new URL(service.url).port, '127.0.0.1');
  await once(socket, 'connect');
  return socket;
}

function spyOnFastify() {
  const routing = vi.spyOn(service.app, 'routing');
  onTestFinished(() => routing.mockRestore());
  return routing;
}

// `inject` goes straight to Fastify.
it.each([
  [true, 'POST', MATCH, '{"Width":1900,"height":1000,"refreshRate":59.94}'],
  [true, 'POST', `${TV}/closest-match?policy=streaming&explain=1`, '{"width":2556,"height":1179}'],
  [false, 'POST', `${TV}/closest-match?policy=streaming&Alternatives=2`, '{"width":2556,"height":1179}'],
  [true, 'GET', `${MATCH}&width=800&height=600&refreshRate=60000%2F1001`],
  [true, 'GET', `${TV}/modes`],
  [true, 'GET', `${TV}/legacy/modes?flags=INTERLACED,STEREO&format=28`],
  [true, 'GET', `${TV}/modes?countOnly=1`],
  [false, 'POST', MATCH, '{"width":1900}'],
  [false, 'POST', MATCH, '{"widht":1900}'],
  [false, 'POST', MATCH, '{'],
  [false, 'POST', MATCH, ''],
  [false, 'POST', MATCH, `{${' '.repeat(16 * 1024)}}`],
  [false, 'POST', MATCH, '{}', { 'content-type': 'json' }],
  [false, 'POST', MATCH, '{}', { 'content-encoding': 'gzip' }],
  [false, 'POST', MATCH, '{}', { authorization: 'Bearer wrong' }],
  [false, 'GET', `${TV}/modes`, undefined, { authorization: '' }],
  [false, 'GET', MATCH, '{"width":800,"height":600}'],
  [false, 'GET', `${TV}/modes?colour=red`],
  [false, 'GET', '/outputs/nobody/modes'],
])('answers as Fastify does (by shortcut: %s): %s %s, case %#', async (byShortcut, method, url, payload, more) => {
  const request = {
    method,
    url,
    payload,
    headers: { authorization, 'x-request-id': 'same', connection: 'close', ...more },
  };
  const expected = await service.app.inject(request);
  const routing = spyOnFastify();
  const socket = await openSocket();
  socket.write(wire(request));
  const [head, body] = (await text(socket)).split('\r\n\r\n');
  expect([Number(head.split(' ')[1]), body, routing.mock.calls.length === 0]).toEqual([
    expected.statusCode,
    expected.body,
    byShortcut,
  ]);
  for (const name of ['content-type', 'content-length', 'x-request-id'])
    expect(head).toContain(`${name}: ${expected.headers[name]}\r\n`);
});

it('leaves a body that comes in parts to Fastify', async () => {
  const request = wire({
    method: 'POST',
    url: MATCH,
    payload: '{"width":1280,"height":720}',
    headers: { authorization, connection: 'close' },
  });
  const [routing, socket] = [spyOnFastify(), await openSocket()];
  socket.write(request.slice(0, -9));
  await vi.waitFor(() => expect(routing).toHaveBeenCalled(), { timeout: 10_000 });
  socket.write(request.slice(-9));
  expect(await text(socket)).toContain('"width":1280,"height":720');
});

it('holds one whole reply for a client that does not read, while it answers others', async () => {
  for (const height of [111, 222]) {
    const modes = Array.from({ length: 700 }, (_, n) => `${n + 1}x${height}@60`);
    await service.put(`/profiles/h${height}`, hostJson(modes), { authorization: 'Bearer writer' });
  }
  const accepted = once(service.app.server, 'connection');
  const socket = await openSocket();
  const [serverSide] = await accepted;
  const answered = vi.spyOn(service.registry.snapshot, 'output');
  const ask = (connection) =>
    wire({ method: 'GET', url: '/outputs/h111.0/modes', headers: { authorization, connection } });
  socket.write(ask('keep-alive').repeat(299) + ask('close'));
  await vi.waitUntil(() => serverSide.writableLength > 0, { timeout: 10_000 });

  expect((await service.get('/outputs/h222.0/modes', { authorization })).body.count).toBe(700);
  expect(answered.mock.calls.length).toBeLessThan(300);
  const bodies = (await text(socket))
    .split('HTTP/1.1 ')
    .slice(1)
    .map((reply) => reply.split('\r\n\r\n')[1]);
  expect([bodies.length, new Set(bodies).size, bodies[0].includes('"height":111')]).toEqual([300, 1, true]);
});
