import { beforeEach, expect, it, vi } from 'vitest';
import * as lane from '../../../src/http/load/lane.ts';
import { hostToken } from '../../../src/profile/host-token.ts';
import { useApp } from '../../support/app.ts';
import { call } from '../../support/http.ts';
import { hostJson } from '../../support/modes.ts';
import { serverForTest } from '../../support/process.ts';
import { begin } from '../../support/sockets.ts';

const service = useApp({ writeTokens: ['w'], hostSecrets: ['secret'], requestTimeoutMs: 1000 });
const [operator, own] = ['w', hostToken('secret', 'h')].map((token) => ({ authorization: `Bearer ${token}` }));
const CLAIM = '/claims/s?client=1080p-tv&among=h';
const metrics = async ({ url }) => (await fetch(`${url}/metrics`)).text();
const untilWaiting = (count, server = service) =>
  vi.waitUntil(async () => (await metrics(server)).includes(`modematch_waiting_requests ${count}\n`), 20_000);
const many = (count, start) => Promise.all(Array.from({ length: count }, start));

let none;
const follow = (headers = {}) => begin(service.url, 'GET /profiles/h/claim?wait=50', { ...none, ...headers });

beforeEach(async () => {
  await untilWaiting(0);
  await service.delete('/profiles/h', operator);
  await service.put('/profiles/h', hostJson(), operator);
  none = { 'if-none-match': (await service.get('/profiles/h/claim')).headers.etag };
});

it('lets more requests wait than the gate has places, and answers them all', async () => {
  const hosts = await many(20, () => follow());
  const callers = await many(260, () => begin(service.url, `PUT ${CLAIM}&wait=50`, operator));
  await Promise.all(hosts.map(({ received }) => received('"profileId":"h"')));
  await untilWaiting(260);
  const { etag } = (await service.get('/profiles/h/claim', own)).headers;
  await service.put('/profiles/h/claim/display', { error: 'No.' }, { ...own, 'if-match': etag });
  await Promise.all(callers.map(({ received }) => received('"display"')));
});

it("takes a host's writes while it waits, but no 17th wait", async () => {
  await many(16, () => follow(own));
  await untilWaiting(16);
  expect((await service.put('/profiles/h/heartbeat', undefined, own)).status).toBe(204);
  expect((await service.get('/profiles/h/claim', own)).body.reason).toBe('server-busy');
});

it('refuses a wait for which its own kind leaves no room, before anything is stored', async () => {
  vi.spyOn(lane, 'bytesHeldBy').mockReturnValue(service.app.memory.limit / 8);
  await follow();
  await untilWaiting(1);
  expect((await service.get('/profiles/h/claim?wait=50', none)).body.reason).toBe('server-busy');
  await begin(service.url, 'PUT /claims/other?client=1080p-tv&exclude=h&wait=50', operator);
  await follow(own);
  await untilWaiting(3);
  expect((await service.put(`${CLAIM}&wait=50`, undefined, operator)).body.reason).toBe('server-busy');
  expect((await service.get('/claims/s')).status).toBe(404);
});

it.each(['end', 'destroy', 'resetAndDestroy'])('drops the wait of a caller that leaves by %s', async (leave) => {
  const { socket } = await follow();
  await untilWaiting(1);
  socket[leave]();
  await untilWaiting(0);
});

it('waits past the request timeout, and counts none of that as latency or in the log', async () => {
  const SUM = /^modematch_request_duration_seconds_sum{method="GET",route="\/profiles\/:id\/claim"} (.*)$/m;
  const seconds = async () => Number(SUM.exec(await metrics(service))[1]);
  const [before, logged] = [await seconds(), service.logs.length];
  expect((await service.get('/profiles/h/claim?wait=3', none)).status).toBe(304);
  expect((await seconds()) - before).toBeLessThan(2);
  expect(service.logs.slice(logged).filter((line) => JSON.parse(line).level > 20)).toEqual([]);
});

// Windows has no SIGTERM.
it.skipIf(process.platform === 'win32')('answers those that wait when it is told to stop', async () => {
  const server = await serverForTest({ args: ['--examples'] });
  const waiting = [
    call(server, 'GET', '/profiles/gtx-1070/claim?wait=50', undefined, none),
    call(server, 'PUT', '/claims/s?client=1080p-tv&among=parsec-vdd&wait=50'),
  ];
  await untilWaiting(2, server);
  const [code, ...replies] = await Promise.all([server.stop(), ...waiting]);
  expect([code, ...replies.map(({ status }) => status)]).toEqual([0, 304, 201]);
});
