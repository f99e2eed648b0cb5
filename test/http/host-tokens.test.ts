import { describe, expect, it } from 'vitest';
import { hostToken } from '../../src/profile/host-token.ts';
import { published, useApp } from '../support/app.ts';
import { hostJson, outputJson } from '../support/modes.ts';
import { runCli } from '../support/process.ts';

const bearer = (token) => ({ authorization: `Bearer ${token}` });
const [operator, own] = [bearer('w'), bearer(hostToken('new-secret', 'h'))];
const hostSecrets = ['new-secret', 'old-secret'];

describe.each([
  ['open', []],
  ['closed', ['r']],
])('where reads are %s', (_, readTokens) => {
  const service = useApp({ readTokens, writeTokens: ['w'], hostSecrets });

  it.each([
    [
      'h',
      [
        'put /profiles/{id}',
        'put /profiles/{id}/import',
        'put /profiles/{id}/heartbeat',
        'get /profiles/{id}/claim',
        'put /profiles/{id}/claim/display',
      ],
    ],
    ...['h.0', 'H', 'hh', 'gtx-1070'].map((id) => [id, []]),
  ])("a host's token is refused by every operation on the id %s, but for %j", async (id, allowed) => {
    const passed = [];
    for (const [path, methods] of Object.entries(published.paths)) {
      for (const [method, { security }] of Object.entries(methods)) {
        if (security.length === 0) continue;
        const { status, body } = await service.send(method, path.replace(/{\w+}/g, id), undefined, own);
        if (status !== 403 || body.reason !== 'host-token-forbidden') passed.push(`${method} ${path}`);
      }
    }
    expect(passed.sort()).toEqual(allowed.toSorted());
  });
});

describe('a host', () => {
  const service = useApp({ writeTokens: ['w'], hostSecrets });

  it('sets labels only on a new profile, and keeps what an operator has set', async () => {
    const created = await service.put('/profiles/h', hostJson(undefined, { labels: { zone: 'eu' } }), own);
    expect([created.status, created.body.labels]).toEqual([201, { zone: 'eu' }]);
    await service.patch('/profiles/h', { name: 'Rack 1', labels: { tier: 'free' } }, operator);
    await service.patch('/outputs/h.0', { available: false }, operator);
    const kept = { name: 'Rack 1', adapters: [{ outputs: [{ available: false, modes: [{ width: 800 }] }] }] };

    const put = await service.put('/profiles/h?keep=false', hostJson(['800x600@60'], { labels: { vip: '1' } }), own);
    const imported = await service.put('/profiles/h/import?label=tier=gold&label=zone=eu', '1\n800, 600, 60\n', own);
    for (const profile of [put.body, imported.body.profile]) {
      expect(profile).toMatchObject(kept);
      expect(profile.labels).toEqual({ zone: 'eu', tier: 'free' });
    }
    expect(imported.body.warnings).toEqual([expect.stringMatching(/only on a new profile.* "tier"\.$/)]);
  });

  it('cannot undo a drain with a new output', async () => {
    await service.put('/profiles/h', hostJson(undefined, { available: false }), operator);
    const [{ outputs }] = hostJson().adapters;
    const { body } = await service.put('/profiles/h', { adapters: [{ outputs: [...outputs, ...outputs] }] }, own);
    expect(body.adapters[0].outputs).toMatchObject([{ available: false }, { available: false }]);
  });

  it('gets back an output that was gone while only a blocked one was left, until that is blocked anew', async () => {
    const named = (names) => ({ adapters: [{ outputs: [...names].map((name) => outputJson(['8x8@60'], { name })) }] });
    const report = async (names) => (await service.put('/profiles/h', named(names), own)).body.adapters[0].outputs;
    const block = () => service.patch('/outputs/h.0', { available: false }, operator);
    await service.put('/profiles/h', named('AB'), operator);
    await block();
    await service.put('/profiles/h?keep=true', named('A'), operator);
    await report('A');
    await service.put('/profiles/h', (await service.get('/profiles/h')).body, operator);
    expect(await report('AB')).toMatchObject([{ available: false }, { available: true }]);
    await report('A');
    await block();
    expect(await report('AB')).toMatchObject([{ available: false }, { available: false }]);
  });

  it('speaks for no operator', async () => {
    await service.put('/profiles/h', hostJson(), operator);
    const given = hostJson(undefined, { available: false, unavailableBy: 'operator', reportedName: 'X' });
    const { profile, warnings } = (await service.put('/profiles/h/import', { ...given, drained: true }, own)).body;
    const [{ unavailableBy, reportedName }] = profile.adapters[0].outputs;
    expect([profile.drained, unavailableBy, reportedName]).toEqual([undefined, 'host', undefined]);
    expect(warnings).toEqual(["A host's token does not set drained."]);
  });

  it.each(['/profiles/h', '/profiles/h/import'])("takes no other's output id through %s", async (path) => {
    const { body } = await service.put(path, hostJson(undefined, { id: 'next-host.0' }), own);
    expect(body).toMatchObject({ status: 403, detail: expect.stringContaining('"next-host.0"') });
  });

  it.each([
    ['an older secret', hostToken('old-secret', 'gtx-1070'), 204],
    ['a secret that is gone', hostToken('gone', 'gtx-1070'), 401],
    ['one that is cut short', hostToken('new-secret', 'gtx-1070').slice(0, -1), 401],
    ["another host's, renamed", hostToken('new-secret', 'h').replace('~h~', '~gtx-1070~'), 401],
  ])('is judged by its token: %s', async (_, token, status) => {
    expect((await service.put('/profiles/gtx-1070/heartbeat', undefined, bearer(token))).status).toBe(status);
  });
});

describe('with host secrets alone', () => {
  const service = useApp({ hostSecrets });

  it('a write with no token is refused, on loopback too', async () => {
    expect((await service.put('/profiles/h', hostJson())).status).toBe(401);
  });
});

it('modematch token derives from the first secret, and says what it lacks', async () => {
  const token = (id, secrets) => runCli(['token', id], { env: { MODEMATCH_HOST_SECRETS: secrets } });
  // From: printf h | openssl dgst -sha256 -hmac key -binary | basenc --base64url
  expect(await Promise.all([token('h', 'key,other'), token('h', ''), token('a b', 'key')])).toMatchObject([
    {
      code: 0,
      stdout: 'host~h~f8Lm0SVVD9yCSr4qsu5BQswpKO2LTMl6qDI3oz0rhj0\n',
      stderr: expect.stringContaining('so short a secret'),
    },
    { code: 1, stderr: expect.stringContaining('MODEMATCH_HOST_SECRETS is not set') },
    { code: 1, stderr: expect.stringContaining('id is "a b"') },
  ]);
});
