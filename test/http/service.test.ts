import { expect, it, vi } from 'vitest';
import { PROBLEMS } from '../../src/problems.ts';
import { useApp } from '../support/app.ts';
import { hostJson } from '../support/modes.ts';

const service = useApp();
const logOf = (reply) =>
  vi.waitUntil(() =>
    service.logs.map((line) => JSON.parse(line)).find(({ reqId }) => reqId === reply.headers['x-request-id']),
  );

it('counts latency by route, matches and problems, with no label from a request', async () => {
  await service.get('/outputs/gtx-1070.0/closest-match?device=11_0');
  await service.get('/outputs/gtx-1070.0/closest-match?policy=streaming&width=7&height=7');
  await service.get('/outputs/stranger/closest-match');
  await service.get('/stranger');
  const { text } = await service.get('/metrics');
  const route = 'method="GET",route="/outputs/:id/closest-match"';
  for (const line of [
    `modematch_request_duration_seconds_count{${route}} 3`,
    `modematch_request_duration_seconds_bucket{le="+Inf",${route}} 3`,
    'modematch_matches_total{policy="dxgi",exact="true"} 1',
    'modematch_matches_total{policy="streaming",exact="false"} 1',
    'modematch_problems_total{reason="output-not-found"} 1',
    'modematch_problems_total{reason="route-not-found"} 1',
    'modematch_profiles 6',
    'modematch_database_up 1',
  ]) {
    expect(text.split('\n')).toContain(line);
  }
  expect(text).toMatch(/^modematch_snapshot_age_seconds [\d.]+$/m);
  expect(text).not.toMatch(/stranger|gtx/);
  expect((await service.get('/metrics')).text).toContain('modematch_matches_total{policy="dxgi",exact="true"} 1');
});

it('logs reads at debug level, and writes and problems at info, under the id in the reply', async () => {
  expect(await logOf(await service.get('/profiles'))).toMatchObject({ level: 20, path: '/profiles', status: 200 });
  expect(await logOf(await service.put('/profiles/a', hostJson()))).toMatchObject({
    level: 30,
    method: 'PUT',
    status: 201,
  });
  expect(await logOf(await service.get('/nothing'))).toMatchObject({ level: 30, reason: 'route-not-found' });
});

it("keeps a caller's request id if it is plain", async () => {
  const idFor = async (id) => (await service.get('/healthz', { 'x-request-id': id })).headers['x-request-id'];
  expect(await idFor('trace-42')).toBe('trace-42');
  expect(await idFor('"<b>')).toMatch(/^[\da-f]+-\d+$/);
});

it('hides the cause of its own failure from the reply, and logs it', async () => {
  vi.spyOn(service.registry, 'etagOf').mockImplementationOnce(() => {
    throw new Error('inner workings');
  });
  const reply = await service.get('/profiles/gtx-1070');
  expect([reply.status, reply.body.code, reply.text.includes('inner')]).toEqual([500, undefined, false]);
  expect(await logOf(reply)).toMatchObject({ level: 50, err: { message: 'inner workings' } });
});

it('has a help page for every reason, and for nothing else', async () => {
  for (const [reason, { help }] of Object.entries(PROBLEMS)) {
    expect((await service.get(`/problems/${reason}`)).body).toMatchObject({ reason, help });
  }
  expect((await service.get('/problems/constructor')).status).toBe(404);
});

it('leads from / to /docs', async () => {
  expect((await service.get('/')).headers.location).toBe('/docs');
});
