import { beforeEach, describe, expect, it } from 'vitest';
import { useApp } from '../support/app.ts';
import { brief, hostJson, mode, outputJson } from '../support/modes.ts';

const service = useApp();
const outputs = [
  outputJson(['8x8@60'], { name: 'left', desktop: '8x8@60 centered' }),
  outputJson(['8x8@60'], { desktop: '4x4@30', available: false, hdr: true }),
];
let etag = '';
beforeEach(async () => {
  const json = { name: 'Rack 1', labels: { state: 'free', region: 'eu' }, adapters: [{ outputs }] };
  etag = (await service.put('/profiles/h', json)).headers.etag;
});

describe('a patch of a profile', () => {
  it.each([
    [{ labels: { state: 'busy', by: 's1' } }, 'Rack 1', { state: 'busy', region: 'eu', by: 's1' }],
    [{ labels: { state: null, absent: null } }, 'Rack 1', { region: 'eu' }],
    [{ labels: null }, 'Rack 1', {}],
    [{ Name: null }, undefined, { state: 'free', region: 'eu' }],
    [{ name: '' }, '', { state: 'free', region: 'eu' }],
    [{}, 'Rack 1', { state: 'free', region: 'eu' }],
  ])('merges %j and replies with the summary', async (patch, name, labels) => {
    const reply = await service.patch('/profiles/h', patch, { 'content-type': 'application/merge-patch+json' });
    expect(reply.body).toEqual({ id: 'h', name, labels, outputIds: ['h.0', 'h.1'], state: 'free' });
    const { body, headers } = await service.get('/profiles/h');
    expect([body.name, body.labels, headers.etag]).toEqual([name, labels, reply.headers.etag]);
  });

  it('takes the body of a plain `curl -d`, and any key as text', async () => {
    const { body } = await service.patch('/profiles/h', '{"labels":{"__proto__":"a","state":null,"region":null}}');
    expect(Object.entries(body.labels)).toEqual([['__proto__', 'a']]);
  });

  it('lets one of many callers claim the host', async () => {
    const claim = (by) => service.patch('/profiles/h', { labels: { by } }, { 'if-match': etag });
    const replies = await Promise.all([...'abcdef'].map(claim));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 412, 412, 412, 412, 412]);
    expect((await service.get('/profiles/h')).body.labels).toEqual(replies.find(({ ok }) => ok).body.labels);
  });

  it('keeps the mode lists that are in memory', async () => {
    const { list } = service.registry.snapshot.output('h.0');
    await service.patch('/profiles/h', { labels: { state: 'busy' } });
    expect(service.registry.snapshot.output('h.0').list).toBe(list);
  });
});

describe('a patch of an output', () => {
  it('changes what it names, and replies with the summary', async () => {
    const { body } = await service.patch('/outputs/h.0', { available: false, hdr: true });
    expect(body).toMatchObject({ id: 'h.0', profileId: 'h', name: 'left', available: false, hdr: true, modeCount: 4 });
    expect((await service.get('/outputs/h.0/modes')).body.reason).toBe('output-not-available');
  });

  it('restores defaults with null', async () => {
    const { body } = await service.patch('/outputs/h.1', { available: null, hdr: null });
    expect(body).toMatchObject({ available: true, hdr: false });
  });

  it('merges into the desktop mode', async () => {
    const desktop = async (desktopMode) =>
      brief((await service.patch('/outputs/h.0', { desktopMode })).body.desktopMode);
    expect(await desktop({ refreshRate: 144 })).toBe('8x8@144 centered');
    expect(await desktop({ width: 16, scaling: null })).toBe('16x8@144');
  });

  it('makes the next output primary when the primary one leaves the desktop', async () => {
    await service.patch('/outputs/h.0', { desktopMode: null });
    const { body } = await service.get('/outputs/h.0');
    expect([body.primary, body.desktopSource, brief(body.desktop)]).toEqual([false, 'default-desktop', '4x4@30']);
  });
});

it.each([
  ['/profiles/h', { adapters: [] }, '/adapters'],
  ['/profiles/h', { labels: { state: 1 } }, '/labels/state'],
  ['/profiles/h', { labels: { 'a=b': '' } }, '/labels/a=b'],
  ['/profiles/h', { labels: Object.fromEntries(Array.from({ length: 63 }, (_, n) => [`k${n}`, ''])) }, '/labels'],
  ['/outputs/h.0', { modes: [] }, '/modes'],
  ['/outputs/h.0', { desktopMode: { width: null } }, '/desktopMode/width'],
  ['/outputs/h.0', { desktopMode: { refreshRate: 0 } }, '/desktopMode/refreshRate'],
])('refuses a bad patch of %s and changes nothing (%#)', async (url, patch, pointer) => {
  const { status, body } = await service.patch(url, patch);
  expect([status, body.errors[0].pointer]).toEqual([400, pointer]);
  expect((await service.get('/profiles/h')).headers.etag).toBe(etag);
});

it.each(['/profiles/none', '/outputs/none'])('creates nothing by a patch of %s', async (url) => {
  expect((await service.patch(url, { name: 'a' })).status).toBe(404);
});

it.each([
  ['put', '/profiles/h', hostJson()],
  ['put', '/profiles/h/import', '1\n1920, 1080, 60\n'],
  ['put', '/outputs/h.0/modes', { modes: [mode('8x8@60')] }],
  ['put', '/outputs/h.0/desktop-mode', mode('8x8@60')],
  ['patch', '/profiles/h', { name: 'a' }],
  ['patch', '/outputs/h.0', { name: 'a' }],
])('answers %s %s with the ETag alone if the caller prefers that', async (method, url, body) => {
  const { status, headers } = await service.send(method, url, body, { prefer: 'wait=5, Return="minimal"' });
  const stored = await service.get('/profiles/h');
  expect([status, headers.etag, headers['preference-applied']]).toEqual([204, stored.headers.etag, 'return=minimal']);
  expect(headers.etag).not.toBe(etag);
});

it.each([
  ['return=representation, return=minimal', 200],
  ['return=minimal, return=representation', 204],
  ['return=minimalist', 200],
])('takes the first of the preferences %s', async (prefer, status) => {
  expect((await service.patch('/profiles/h', { name: 'a' }, { prefer })).status).toBe(status);
});

it('answers 304 for an output until its profile changes', async () => {
  const read = () => service.get('/outputs/h.0', { 'if-none-match': etag });
  const { status, headers } = await read();
  expect([status, headers.etag, headers['content-type']]).toEqual([304, etag, undefined]);
  await service.patch('/profiles/h', { name: 'b' });
  expect((await read()).status).toBe(200);
});
