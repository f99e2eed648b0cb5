import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Problem } from '../../src/problems.ts';
import { useApp } from '../support/app.ts';
import { brief, hostJson, mode } from '../support/modes.ts';

const service = useApp();
const OURS = 'selector=pool=test';
const claim = (id, query = '', client = '1280x800@90') => service.put(`/claims/${id}?client=${client}&${OURS}${query}`);
const idsIn = async (path) => (await service.get(path)).body.items.map(({ id }) => id);
const states = async () => (await service.get(`/profiles?${OURS}`)).body.items.map(({ state }) => state);
const store = (id, modes, labels = {}) =>
  service.put(`/profiles/${id}`, hostJson(modes, { labels: { pool: 'test', ...labels } }));
const soon = (check) => vi.waitFor(check, { timeout: 20_000 });

beforeEach(async () => {
  for (const id of ['best', 'fair', 'poor']) await service.delete(`/profiles/${id}`);
  await store('best', ['1280x800@90'], { zone: 'eu' });
  await store('fair', ['1280x720@90']);
  await store('poor', ['640x480@30']);
});

describe('a claim', () => {
  it("is the search's best match, with its id, its client and its end", async () => {
    const query = '&align=16&rotate=true&hdr=prefer';
    const [{ etag: _, ...match }] = (await service.get(`/closest-matches?client=805x1283@90&${OURS}${query}`)).body
      .matches;
    const before = Date.now();
    const { status, body } = await claim('s', query, '805x1283@90');
    expect([status, match.rotated, match.exact]).toEqual([201, true, true]);
    const client = { width: 805, height: 1283, refreshRate: { numerator: 90, denominator: 1 } };
    expect(body).toEqual({
      ...match,
      id: 's',
      client,
      limits: { align: 16 },
      state: 'claimed',
      expiresAt: expect.stringMatching(/Z$/),
    });
    expect(Date.parse(body.expiresAt) - 120_000).toSatisfy((time) => time >= before - 50 && time <= Date.now() + 50);
    expect((await service.get('/claims/s')).body).toEqual(body);
  });

  it('takes its mode from the body too', async () => {
    const { body } = await service.put(`/claims/s?${OURS}&policy=dxgi&among=poor`, mode('800x600@60 R8G8B8A8_UNORM'));
    expect([brief(body.mode), body.differs]).toEqual(['640x480@30', ['resolution', 'refreshRate']]);
  });

  it('takes the next best host each time, also within one transaction', async () => {
    const replies = await Promise.all(['a', 'b', 'c', 'd'].map((id) => claim(id)));
    expect(replies.map(({ body }) => body.profileId ?? body.reason).sort()).toEqual([
      'best',
      'fair',
      'no-free-host',
      'poor',
    ]);
  });

  it("holds all of its host's outputs", async () => {
    const query = 'client=1080p-tv&among=made-up-workstation';
    expect((await service.get(`/closest-matches?${query}`)).body.matches.length).toBeGreaterThan(1);
    expect((await service.put(`/claims/one?${query}`)).status).toBe(201);
    expect((await service.put(`/claims/two?${query}`)).status).toBe(409);
    await service.delete('/claims/one');
  });

  it('is given again, unchanged, for the same screen however that is spelt, and refused for another', async () => {
    const [first, second] = await Promise.all([claim('s'), claim('s', '&ttl=999', '1280x800@180/2')]);
    expect([[first.status, second.status].sort(), first.body]).toEqual([[200, 201], second.body]);
    for (const screen of ['1280x801@90', '1280x800@60']) {
      expect((await claim('s', '', screen)).body).toMatchObject({ status: 409, reason: 'claim-id-taken' });
    }
    expect(await states()).toEqual(['claimed', 'free', 'free']);
  });

  it('is refused with the counts, when no host is free', async () => {
    await claim('a');
    expect((await claim('b', '&minScore=0.9')).body).toMatchObject({
      status: 409,
      reason: 'no-free-host',
      code: 'DXGI_ERROR_NOT_CURRENTLY_AVAILABLE',
      detail: expect.stringContaining('1 claimed, 0 silent, and 2 below minScore'),
    });
    expect((await claim('b', '&among=bset')).body.detail).toMatch(
      /selects no available output.*"bset", which is the id of no/,
    );
  });

  it('is extended by a renewal, and never shortened', async () => {
    const made = (await claim('s', '&ttl=60')).body;
    const renewed = (await service.post('/claims/s/renew?ttl=600')).body;
    expect(Date.parse(renewed.expiresAt) - Date.parse(made.expiresAt)).toBeGreaterThanOrEqual(540_000);
    expect((await service.post('/claims/s/renew?ttl=1', {})).body).toEqual({ ...made, expiresAt: renewed.expiresAt });
  });

  it("is released once: a repeat leaves the host's next claim alone, and a renewal takes no host", async () => {
    await claim('first');
    expect((await service.delete('/claims/first')).status).toBe(204);
    expect((await claim('second')).body.profileId).toBe('best');
    expect((await service.delete('/claims/first')).status).toBe(204);
    expect((await service.post('/claims/first/renew')).body).toMatchObject({ status: 404, reason: 'claim-not-found' });
    expect([await idsIn('/claims'), await states()]).toEqual([['second'], ['claimed', 'free', 'free']]);
  });

  it("leaves the profile's ETag alone, outlasts a PUT and an import, and ends with a deletion", async () => {
    const etag = async () => (await service.get('/profiles/best')).headers.etag;
    const before = await etag();
    await claim('s');
    await service.put('/profiles/best/heartbeat');
    expect(await etag()).toBe(before);
    await store('best', ['8x8@60']);
    await service.put('/profiles/best/import', '1\n800, 600, 60\n');
    expect((await service.post('/claims/s/renew')).body).toMatchObject({ labels: {}, mode: { width: 1280 } });
    await Promise.all([service.delete('/profiles/best'), store('fair', ['8x8@60'])]);
    await store('best', ['8x8@60']);
    expect([(await service.get('/claims/s')).status, await states()]).toEqual([404, ['free', 'free', 'free']]);
  });

  it('is taken when memory is too full for a profile', async () => {
    vi.spyOn(service.app.memory, 'check').mockImplementation(() => {
      throw new Problem('insufficient-memory', 'Full.');
    });
    const replies = [await store('more', ['8x8@60']), await claim('s'), await service.put('/profiles/best/heartbeat')];
    expect(replies.map(({ status }) => status)).toEqual([507, 201, 204]);
  });
});

it('frees a host when its claim runs out, and calls one silent when its heartbeat does', async () => {
  await claim('long');
  await claim('short', '&ttl=1');
  expect((await service.put('/profiles/best/heartbeat?ttl=1')).status).toBe(204);
  await service.put('/profiles/poor/heartbeat?ttl=1');
  await soon(async () => expect(await states()).toEqual(['silent', 'free', 'silent']));

  expect((await service.post('/claims/long/renew')).body.state).toBe('silent');
  expect([(await service.get('/claims/short')).status, await idsIn('/claims?state=silent')]).toEqual([404, ['long']]);
  expect((await claim('short')).body.profileId).toBe('fair');
  expect((await claim('late')).body.detail).toContain('1 claimed, 2 silent, and 0 below');
  const { text } = await service.get('/metrics');
  for (const line of ['hosts{state="silent"} 2', 'hosts{state="claimed"} 1', 'claims_total{outcome="expired"} 1']) {
    expect(text).toContain(`modematch_${line}\n`);
  }

  await service.put('/profiles/best/heartbeat');
  expect((await service.delete('/profiles/poor/heartbeat')).status).toBe(204);
  expect(await states()).toEqual(['claimed', 'claimed', 'free']);
});

it('selects by state in the search and the listings, and by default selects all', async () => {
  await claim('s');
  const found = async (query) =>
    (await service.get(`/closest-matches?client=1280x800@90&${OURS}${query}`)).body.matches.map(
      ({ profileId, state }) => `${profileId} ${state}`,
    );
  expect(await found('')).toEqual(['best claimed', 'fair free', 'poor free']);
  expect(await found('&state=free')).toEqual(['fair free', 'poor free']);
  expect([await idsIn('/profiles?state=claimed'), await idsIn(`/outputs?state=free&${OURS}`)]).toEqual([
    ['best'],
    ['fair.0', 'poor.0'],
  ]);
});

it("lists claims a page at a time, and by their hosts' labels", async () => {
  for (const id of ['c', 'a', 'b']) await claim(id);
  expect((await service.get('/claims?limit=2')).body).toMatchObject({
    items: [{ id: 'a' }, { id: 'b' }],
    nextCursor: 'b',
  });
  expect((await service.get('/claims?limit=1&cursor=b')).body).toMatchObject({
    items: [{ id: 'c' }],
    nextCursor: null,
  });
  expect([await idsIn('/claims?label=zone=eu'), await idsIn('/claims?selector=!zone')]).toEqual([['c'], ['a', 'b']]);
});

it("finds one host's claim, while it lives", async () => {
  await claim('a');
  await claim('b');
  const claimsOf = (query) => idsIn(`/claims?profileId=${query}`);
  expect(await Promise.all(['best', 'fair', 'poor', 'none'].map(claimsOf))).toEqual([['a'], ['b'], [], []]);
  expect(await Promise.all(['fair&cursor=b', 'fair&selector=zone'].map(claimsOf))).toEqual([[], []]);
  await service.delete('/claims/b');
  expect(await claimsOf('fair')).toEqual([]);
});

it.each([
  ['put', '/claims/a%20b?client=1080p-tv', 'id'],
  ['put', `/claims/${'a'.repeat(129)}?client=1080p-tv`, 'id'],
  ['delete', '/claims/-a', 'id'],
  ['post', '/claims/%C3%A9/renew', 'id'],
  ['put', '/profiles/a%20b/heartbeat', 'id'],
  ...['0', '86401', '1.5', '2m', ''].map((ttl) => ['put', `/claims/s?client=1080p-tv&ttl=${ttl}`, 'ttl']),
  ['post', '/claims/s/renew?ttl=-1', 'ttl'],
  ['put', '/profiles/best/heartbeat?ttl=-1', 'ttl'],
  ...['limit=1', 'spread=a', 'onePerProfile=true', 'onePerKind=true', 'state=free'].map((pair) => [
    'put',
    `/claims/s?client=1080p-tv&${pair}`,
    pair.split('=')[0],
  ]),
  ['get', '/profiles?state=busy', 'state'],
])('%s %s gets a 400 that names %s', async (method, url, parameter) => {
  expect((await service.send(method, url)).body).toMatchObject({ status: 400, errors: [{ parameter }] });
});

it('refuses a ttl in a body, a claim for no client, and a heartbeat of no profile', async () => {
  expect((await service.put('/claims/s')).body.detail).toContain('client=');
  expect((await service.put('/profiles/best/heartbeat', { ttl: 5 })).body.detail).toContain('Give ttl in the query');
  expect((await service.post('/claims/s/renew', { ttl: 5 })).status).toBe(400);
  expect((await service.put('/profiles/nobody/heartbeat')).body.reason).toBe('profile-not-found');
});
