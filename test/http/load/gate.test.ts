/** The gate, before routes that know nothing of it. */
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import Fastify from 'fastify';
import { expect, it, onTestFinished, vi } from 'vitest';
import { gateRoutes } from '../../../src/http/load/gate.ts';
import { answerInOrder } from '../../../src/http/load/pipelining.ts';
import { Problem } from '../../../src/problems.ts';
import { begin } from '../../support/sockets.ts';

const MIB = 2 ** 20;
const soon = (check) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

/** `/held/:name` answers when the test calls its entry in `started`. */
async function gated(budget = 32 * MIB) {
  const app = Fastify({ forceCloseConnections: true });
  gateRoutes(app, budget);
  answerInOrder(app.server, budget);
  const seen = { started: new Map(), arrived: 0, order: [] };
  app.addHook('preValidation', async () => void seen.arrived++);
  app.setErrorHandler((error, _request, reply) => void reply.code(503).send(error.reason));
  const held = ({ params }) =>
    new Promise((resolve) => seen.started.set(params.name, (outcome = 'done') => resolve(outcome)));
  app.get('/held/:name', { config: { quick: ({ query }) => 'quick' in query } }, held);
  app.put('/held/:name', held);
  app.get('/other', () => 'other');
  app.get('/endless', ({ query }) => (query.short ? 'short' : Readable.from(endless(), { objectMode: false })));
  app.get('/slow', () => {
    seen.order.push('job');
    setImmediate(() => seen.order.push('turn'));
    for (const end = performance.now() + 5; performance.now() < end; );
    return 'slow';
  });
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => app.close());
  const text = async (path, init) => (await fetch(url + path, init)).text();

  /** Resolves once the request has reached the gate. */
  async function send(line) {
    const before = seen.arrived;
    const caller = await begin(url, line);
    await soon(() => expect(seen.arrived).toBeGreaterThan(before));
    return caller;
  }
  async function takePlaces() {
    const callers = [];
    for (const name of 'abcdefgh') callers.push(await send(`GET /held/${name}`));
    await soon(() => expect(seen.started.size).toBe(8));
    return callers;
  }
  async function leave({ socket }) {
    await once(socket.destroy(), 'close');
    await text('/other');
  }
  return { app, url, seen, text, send, takePlaces, leave };
}

function* endless() {
  for (const piece = Buffer.alloc(64 * 1024); ; ) yield piece;
}

it('lets eight requests of a route work at a time, and the others follow in order', async () => {
  const { seen, send, takePlaces, text } = await gated();
  await takePlaces();
  for (const name of 'ij') await send(`GET /held/${name}`);
  seen.started.get('b')();
  await soon(() => expect(seen.started.has('i')).toBe(true));
  await text('/other');
  expect([...seen.started.keys()].join('')).toBe('abcdefghi');
});

it('leaves half of the places to other URLs', async () => {
  const { seen, send } = await gated();
  for (let n = 0; n < 10; n++) await send('GET /held/costly');
  for (const name of 'abcd') await send(`GET /held/${name}`);
  await soon(() => expect([...seen.started.keys()]).toEqual(['costly', ...'abcd']));
});

it('answers a caller that has closed its side of the connection', async () => {
  const { seen, send, text } = await gated();
  const { socket, received } = await send('GET /held/a');
  await once(socket.end(), 'finish');
  await text('/other');
  seen.started.get('a')();
  expect(await received('done')).toMatch(/^HTTP\/1.1 200/);
});

it("gives those that wait the database's failure at once", async () => {
  const { seen, send, takePlaces } = await gated();
  await takePlaces();
  const { received } = await send('GET /held/waits');
  seen.started.get('a')(new Problem('database-unavailable', 'No answer.'));
  expect(await received('database-unavailable')).toMatch(/^HTTP\/1.1 503/);
  expect(seen.started.has('waits')).toBe(false);
});

it('keeps no quick request, write or other route behind them', async () => {
  const { seen, send, takePlaces, text } = await gated();
  await takePlaces();
  for (const line of ['GET /held/waits', 'GET /held/quick?quick', 'PUT /held/write']) await send(line);
  expect(await text('/other')).toBe('other');
  expect([...seen.started.keys()].slice(8)).toEqual(['quick', 'write']);
});

it('lets the event loop turn between any two long jobs', async () => {
  const { seen, text } = await gated();
  await Promise.all(Array.from({ length: 20 }, () => text('/slow')));
  await nextTurn();
  expect(seen.order.join()).toBe(Array(20).fill('job,turn').join());
});

it('refuses a request past the bound, which a caller that leaves makes room under and a write does not share', async () => {
  const { seen, send, takePlaces, text, leave } = await gated(8000);
  await takePlaces();
  const waiting = await send('GET /held/leaves');
  expect(await text('/held/refused')).toBe('server-busy');
  await send('PUT /held/write');
  await leave(waiting);
  await send('GET /held/last');
  seen.started.get('a')();
  await soon(() => expect([...seen.started.keys()].slice(8)).toEqual(['write', 'last']));
});

it('counts the work of a caller that has left until it is done', async () => {
  const { seen, send, takePlaces, leave } = await gated();
  const [first] = await takePlaces();
  await send('GET /held/next');
  await leave(first);
  expect(seen.started.has('next')).toBe(false);
  seen.started.get('a')();
  await soon(() => expect(seen.started.has('next')).toBe(true));
});

it('keeps nobody waiting for callers that do not read, and cuts none off while there is room', async () => {
  const { app, send, text } = await gated();
  for (let n = 0; n < 12; n++) (await send(`GET /endless?n=${n}`)).socket.pause();
  expect(await text('/endless?short=1')).toBe('short');
  const open = await new Promise((resolve) => app.server.getConnections((_error, count) => resolve(count)));
  expect(open).toBe(13);
});

it('cuts such a caller off once their replies fill the budget', async () => {
  const { send, text } = await gated(100_000);
  for (let n = 0; n < 9; n++) (await send(`GET /endless?n=${n}`)).socket.on('error', () => {}).pause();
  expect(await text('/endless?short=1')).toBe('short');
});

it('closes the connection that holds most pipelined requests, and not the one that finds no room', async () => {
  const { send, seen } = await gated(MIB);
  const other = 'GET /other HTTP/1.1\r\nhost: localhost\r\n\r\n';
  const [hog, modest] = [await send('GET /held/hog'), await send('GET /held/modest')];
  hog.socket.on('error', () => {}).write(other.repeat(120));
  modest.socket.write(`${other.repeat(60)}GET /endless?short=1 HTTP/1.1\r\nhost: localhost\r\n\r\n`);
  await soon(() => expect(hog.socket.destroyed).toBe(true));
  seen.started.get('modest')();
  expect((await modest.received('short')).match(/other/g)).toHaveLength(60);
});
