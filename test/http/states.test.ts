/** The five states, and the writes that lead to them. */
import fc from 'fast-check';
import { beforeEach, expect, it } from 'vitest';
import { hostToken } from '../../src/profile/host-token.ts';
import { useApp } from '../support/app.ts';
import { hostJson, outputJson } from '../support/modes.ts';

const service = useApp({ writeTokens: ['w'], hostSecrets: ['secret'] });
const write = (method, url, body, token = 'w') => service.send(method, url, body, { authorization: `Bearer ${token}` });
const read = async (url) => (await service.get(url)).body;
const claim = (id, query = '') => write('put', `/claims/${id}?client=800x600@60&ttl=600${query}`);

async function deleteAll() {
  for (const { id } of (await read('/profiles')).items) await write('delete', `/profiles/${id}`);
}
beforeEach(deleteAll);

function silence(id) {
  return service.registry.updateLeases('quick', (draft) => draft.change(id, { aliveUntil: 1 }));
}

it('a drain lets a claim go on and one output answer, and leaves the outputs as they were', async () => {
  await write('put', '/profiles/h', {
    adapters: [{ outputs: [outputJson(['800x600@60']), outputJson([], { available: false })] }],
  });
  const before = await read('/profiles/h');
  await claim('c');
  expect((await write('patch', '/profiles/h', { drained: true })).body).toMatchObject({
    state: 'claimed',
    drained: true,
  });
  expect((await write('post', '/claims/c/renew')).body.state).toBe('claimed');
  await write('delete', '/claims/c');

  expect((await read('/profiles?state=drained')).items).toMatchObject([{ id: 'h' }]);
  expect(await read('/closest-matches?client=800x600@60')).toEqual({ considered: 0, matches: [] });
  expect((await claim('d', '&among=h')).body.detail).toContain('not drained');
  expect((await read('/outputs/h.0/closest-match?policy=streaming')).exact).toBe(true);
  expect((await write('patch', '/profiles/h', { drained: null })).body.state).toBe('free');
  expect(await read('/profiles/h')).toEqual(before);
});

it('a host with no mode is unavailable until it creates them, and its claim says so ever after', async () => {
  await write('put', '/profiles/h', hostJson([]));
  expect((await read('/fleet')).hosts.unavailable).toBe(1);
  expect((await claim('c')).body.detail).toContain('0 claimed, 0 silent, and 1 below');
  expect((await write('patch', '/outputs/h.0', { createsModes: true })).body).toMatchObject({
    state: 'free',
    createsModes: true,
  });
  const made = { created: true, mode: { width: 800, height: 600 }, fit: { score: 1 } };
  expect([(await claim('c', '&minScore=0.9')).body, await read('/claims/c')]).toMatchObject([made, made]);
});

it.each([
  ['/profiles/h', 'drained', 'soon'],
  ['/outputs/h.0', 'maxWidth', 0],
  ['/outputs/h.0', 'maxHeight', 1.5],
  ['/outputs/h.0', 'createsModes', 2],
])('a patch of %s names a bad %s', async (path, member, value) => {
  await write('put', '/profiles/h', hostJson());
  const detail = expect.stringMatching(`${member} is "?${value}`);
  expect((await write('patch', path, { [member]: value })).body).toMatchObject({ status: 400, detail });
});

const [anyHost, anyName] = [fc.constantFrom('a', 'b', 'c'), fc.constantFrom(...'WXYZ')];
const names = fc.shuffledSubarray([...'WXYZ'], { minLength: 1 });
const step = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant('report'), anyHost, names, fc.subarray([...'WXYZ']), fc.boolean()) },
  {
    weight: 2,
    arbitrary: fc.tuple(fc.constant('patch'), anyHost, anyName, fc.boolean(), fc.constantFrom(640, 800, 4096)),
  },
  fc.tuple(fc.constantFrom('drain', 'beat'), anyHost, fc.boolean()),
  { weight: 2, arbitrary: fc.tuple(fc.constantFrom('claim', 'release'), anyHost) },
);

/** The model of a host knows outputs by name alone. */
const ACTS = {
  async report(id, host, given, refused, byOwnToken) {
    const outputs = given.map((name) => outputJson(['800x600@60'], { name, available: !refused.includes(name) }));
    // As released, a host's own token adds no available output where all are blocked. host-tokens.test.ts has that.
    const isOwn = byOwnToken && [...host.outputs.values()].some(({ blocked }) => !blocked);
    await write('put', `/profiles/${id}?keep=true`, { adapters: [{ outputs }] }, isOwn ? hostToken('secret', id) : 'w');
    for (const [name, output] of host.outputs) {
      output.usable = false;
      if (!given.includes(name) && !output.blocked && host.claimed !== name) host.outputs.delete(name);
    }
    for (const name of given) {
      const taken = [...host.outputs.values()].map((output) => output.id);
      const free = [0, 1, 2, 3].map((n) => `${id}.${n}`).find((each) => !taken.includes(each));
      host.outputs.set(name, { id: free, ...host.outputs.get(name), usable: !refused.includes(name) });
    }
    for (const [name, output] of host.outputs) output.isThere = given.includes(name);
  },
  async patch(_id, host, name, available, maxWidth) {
    const output = host.outputs.get(name);
    if (!output) return;
    await write('patch', `/outputs/${output.id}`, { available, maxWidth });
    Object.assign(output, { blocked: !available, usable: output.isThere, maxWidth });
  },
  async drain(id, host, drained) {
    await write('patch', `/profiles/${id}`, { drained });
    host.drained = drained;
  },
  async beat(id, host, isAlive) {
    await (isAlive ? write('put', `/profiles/${id}/heartbeat?ttl=600`) : silence(id));
    host.silent = !isAlive;
  },
  async claim(id, host) {
    const { status, body } = await claim(id, `&among=${id}`);
    expect(status).toBe(host.claimed ? 200 : stateOf(host) === 'free' ? 201 : 409);
    if (status === 201) host.claimed = (await read(`/outputs/${body.outputId}`)).name;
  },
  async release(id, host) {
    await write('delete', `/claims/${id}`);
    host.claimed = undefined;
  },
};

function stateOf({ drained, claimed, silent, outputs }) {
  if (drained && !claimed) return 'drained';
  if (silent) return 'silent';
  if (claimed) return 'claimed';
  return [...outputs.values()].some(({ usable, blocked, maxWidth }) => usable && !blocked && maxWidth !== 640)
    ? 'free'
    : 'unavailable';
}

async function expectAsModelled(id, host) {
  const { drained, adapters } = await read(`/profiles/${id}`);
  const stored = adapters[0].outputs.map((each) => [
    each.name,
    each.id,
    each.unavailableBy === 'operator',
    each.maxWidth,
  ]);
  const modelled = [...host.outputs].map(([name, each]) => [name, each.id, Boolean(each.blocked), each.maxWidth]);
  expect([Boolean(drained), stored.sort()]).toEqual([Boolean(host.drained), modelled.sort()]);
  if (host.claimed) expect((await read(`/outputs/${(await read(`/claims/${id}`)).outputId}`)).name).toBe(host.claimed);
}

it("after any run of writes, claims get just the free hosts, and no setting or claim's output is lost", async () => {
  const seen = new Set();
  const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 30, size: 'max' }), async (steps) => {
    await deleteAll();
    const hosts = new Map([...'abc'].map((id) => [id, { outputs: new Map() }]));
    for (const [act, id, ...args] of [...[...'abc'].map((id) => ['report', id, ['W', 'X'], []]), ...steps]) {
      await ACTS[act](id, hosts.get(id), ...args);
      await expectAsModelled(id, hosts.get(id));
    }

    const counts = { free: 0, claimed: 0, silent: 0, drained: 0, unavailable: 0 };
    for (const state of [...hosts.values()].map(stateOf)) {
      counts[state]++;
      seen.add(state);
    }
    const claims = [...hosts.values()].filter(({ claimed }) => claimed).length;
    expect(await read('/fleet')).toMatchObject({ hosts: { total: 3, ...counts }, claims });
    const { text } = await service.get('/metrics');
    for (const [state, count] of Object.entries(counts)) expect(text).toContain(`_hosts{state="${state}"} ${count}\n`);
    let won = 0;
    while ((await claim(`last-${won}`)).status === 201) won++;
    expect(won).toBe(counts.free);
  });
  await fc.assert(property, { seed: 30, numRuns: 25, endOnFailure: true });
  expect(seen.size).toBe(5);
}, 120_000);
