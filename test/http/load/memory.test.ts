import { expect, it, vi } from 'vitest';
import { addsBulk } from '../../../src/profile/patch.ts';
import { useApp } from '../../support/app.ts';
import { hostJson, mode } from '../../support/modes.ts';

// The service takes this for its limit, which the process is far above.
vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=4096 --max-old-space-size=8');
const service = useApp();
const longLabels = Object.fromEntries([...'abcde'].map((key) => [key, key.repeat(256)]));

it.each([
  ['put', '/profiles/gtx-1070', hostJson()],
  ['put', '/profiles/gtx-1070/import', '1\n1920, 1080, 60\n'],
  ['put', '/outputs/gtx-1070.0/modes', { modes: [] }],
  ['patch', '/profiles/gtx-1070', { labels: longLabels }],
])('refuses %s %s when memory is full, and stores nothing', async (method, url, payload) => {
  const { etag } = (await service.get('/profiles/gtx-1070')).headers;
  const { body } = await service.send(method, url, payload);
  expect(body).toMatchObject({ status: 507, detail: expect.stringMatching(/of its 8 MiB.*--max-old-space-size/) });
  expect((await service.get('/profiles/gtx-1070')).headers.etag).toBe(etag);
});

it('refuses a body that such a heap might not be able to parse', async () => {
  const { body } = await service.put('/profiles/a', ' '.repeat(400_000));
  expect(body).toMatchObject({ status: 507, detail: expect.stringContaining('all that a heap of 8 MiB can read') });
});

it.each([
  ['patch', '/profiles/gtx-1070', { labels: { state: 'busy' } }],
  ['patch', '/profiles/gtx-1070', { labels: { state: null } }],
  ['patch', '/outputs/gtx-1070.0', { available: true }],
  ['put', '/outputs/gtx-1070.0/desktop-mode', mode('8x8@60')],
])('still takes %s %s %j', async (method, url, payload) => {
  expect((await service.send(method, url, payload)).status).toBe(200);
});

it('lets a host with long labels be released', () => {
  const profile = { labels: { ...longLabels, state: 'busy' } };
  const states = [null, 'free', 'draining'];
  expect(states.map((state) => addsBulk(profile, { labels: { state } }))).toEqual([false, false, true]);
});

it('still deletes', async () => {
  expect((await service.delete('/profiles/parsec-vdd')).status).toBe(204);
});
