import { beforeEach, describe, expect, it } from 'vitest';
import { keepFrom } from '../../src/profile/keep.ts';
import { useApp } from '../support/app.ts';
import { hostJson, outputJson, profileOf } from '../support/modes.ts';

const service = useApp();
const OPTIONS = '2\n1920, 1080, 60\n';
const outputs = [outputJson(['8x8@60'], { available: false }), outputJson(['8x8@60'])];
const stored = { name: 'Rack 1', labels: { state: 'busy', region: 'eu' }, adapters: [{ outputs }] };
const availability = ({ adapters }) => adapters[0].outputs.map(({ available }) => available);
beforeEach(() => service.put('/profiles/h', stored));

it('keeps the name, the labels and what is not available through a PUT, and lets given ones win', async () => {
  const { body } = await service.put('/profiles/h?keep=true', hostJson(['9x9@60'], { labels: { region: 'us' } }));
  expect([body.name, body.labels, availability(body)]).toEqual(['Rack 1', { state: 'busy', region: 'us' }, [false]]);
  expect((await service.put('/profiles/h?keep=true', { ...hostJson(), name: 'New' })).body.name).toBe('New');
});

it.each(['keep=true', 'keep=true&dryRun=true'])('keeps them through an import with %s', async (query) => {
  const { profile, warnings } = (await service.put(`/profiles/h/import?${query}&label=gpu=t4`, OPTIONS)).body;
  expect([profile.name, profile.labels]).toEqual(['Rack 1', { ...stored.labels, gpu: 't4' }]);
  expect([availability(profile), warnings]).toEqual([[false, true], []]);
});

it.each(['', '&dryRun=true'])('warns of what an import loses without it%s', async (query) => {
  const { warnings } = (await service.put(`/profiles/h/import?label=region=us${query}`, OPTIONS)).body;
  expect(warnings).toEqual([
    expect.stringMatching(/labels: "state"\. .*keep=true/),
    expect.stringMatching(/available again: "h\.0"\. .*keep=true/),
  ]);
});

it('creates a profile that has nothing to keep', async () => {
  expect((await service.put('/profiles/new?keep=true', hostJson())).status).toBe(201);
});

it("prefers the stored name to one that nobody gave, such as a monitor's", () => {
  const monitor = profileOf('h', { ...hostJson(), name: 'DELL U2720Q' });
  expect(keepFrom({ profile: profileOf('h', stored) }, monitor, false).name).toBe('Rack 1');
  expect(keepFrom({ profile: profileOf('h', hostJson()) }, monitor, false).name).toBe('DELL U2720Q');
});

it('refuses to keep more labels than a profile holds', async () => {
  const labels = Object.fromEntries(Array.from({ length: 63 }, (_, n) => [`k${n}`, '']));
  const { body } = await service.put('/profiles/h?keep=true', hostJson([], { labels }));
  expect(body).toMatchObject({ reason: 'invalid-profile', detail: expect.stringContaining('65') });
});

describe("a host's report", () => {
  const named = (names, more = {}) => ({
    adapters: [{ outputs: [...names].map((name) => outputJson(['8x8@60'], { name, ...more })) }],
  });
  /** Such as `A.0 B.1!operator`. */
  const summary = ({ adapters }) =>
    adapters[0].outputs
      .map(({ id, name, unavailableBy: by }) => `${name}${id.slice(1)}${by ? `!${by}` : ''}`)
      .join(' ');
  const report = async (...args) => summary((await service.put('/profiles/r?keep=true', named(...args))).body);
  beforeEach(async () => {
    await service.delete('/profiles/r');
    await report('ABC');
  });

  it('keeps ids by name, and gives a new name the lowest free number', async () => {
    expect([await report('CB'), await report('DCEB')]).toEqual(['C.2 B.1', 'D.0 C.2 E.3 B.1']);
  });

  it('keeps a vanished output that is blocked or claimed, for as long as it is', async () => {
    await service.patch('/outputs/r.0', { available: false });
    await service.put('/claims/c?client=8x8@60&among=r.1');
    const dryRun = await service.put('/profiles/r/import?keep=true&dryRun=true', named('D'));
    expect([summary(dryRun.body.profile), await report('D')]).toEqual(Array(2).fill('D.2 A.0!operator B.1!host'));
    expect([await report('BA'), await report('D')]).toEqual(['B.1 A.0!operator', 'D.2 B.1!host A.0!operator']);
    await service.delete('/claims/c');
    expect(await report('D')).toBe('D.2 A.0!operator');
  });

  it('ends its own available: false, until an operator says the same', async () => {
    expect(await report('AB', { available: false })).toBe('A.0!host B.1!host');
    await service.patch('/outputs/r.0', { hdr: false });
    await service.patch('/outputs/r.1', { available: false });
    expect(await report('AB')).toBe('A.0 B.1!operator');
  });

  it('ends one that a capture marked as its own in a write without keep', async () => {
    await service.put('/profiles/r', named('A', { available: false, unavailableBy: 'host' }));
    expect(await report('A')).toBe('A.0');
  });

  it('still knows an output that an operator has renamed', async () => {
    await service.patch('/outputs/r.1', { name: 'Lobby', available: false });
    expect([await report('BA'), await report('AB')]).toEqual(['Lobby.1!operator A.0', 'A.0 Lobby.1!operator']);
  });

  it('pairs namesakes in order, and goes by an id that it gives', async () => {
    expect([await report('AAB'), await report('BAA')]).toEqual(['A.0 A.2 B.1', 'B.1 A.0 A.2']);
    expect(await report('Z', { id: 'r.2' })).toBe('Z.2');
  });

  it('keeps the drain, and the limits that it does not give', async () => {
    await service.patch('/profiles/r', { drained: true });
    await service.patch('/outputs/r.0', { maxWidth: 4096, maxHeight: 2160, createsModes: true });
    const { body } = await service.put('/profiles/r?keep=true', { ...named('A', { maxHeight: 4096 }), drained: false });
    const outputs = [{ maxWidth: 4096, maxHeight: 4096, createsModes: true }];
    expect(body).toMatchObject({ drained: true, adapters: [{ outputs }] });
    expect((await service.put('/profiles/r/import', named('A', { maxHeight: 1 }))).body.warnings).toEqual([
      'The import ends the drain of the host: "r". Give keep=true to prevent that.',
      expect.stringMatching(/maxWidth of outputs: "r\.0"/),
      expect.stringMatching(/createsModes of outputs: "r\.0"/),
    ]);
  });

  it('leaves a vanished output unavailable, whatever is patched, until it is back', async () => {
    await service.patch('/outputs/r.0', { available: false, createsModes: true });
    await report('B');
    expect((await service.patch('/outputs/r.0', { available: true })).body).toMatchObject({
      available: false,
      unavailableBy: 'host',
    });
    expect([await report('AB'), (await service.get('/outputs/r.0')).body.createsModes]).toEqual(['A.0 B.1', true]);
  });

  it("takes back its own createsModes, and not an operator's false", async () => {
    const createsAfter = (createsModes) =>
      report('A', { createsModes })
        .then(() => service.get('/outputs/r.0'))
        .then(({ body }) => body.createsModes);
    expect([await createsAfter(true), await createsAfter(false), await createsAfter(true)]).toEqual([
      true,
      undefined,
      true,
    ]);
    await service.patch('/outputs/r.0', { createsModes: false });
    expect(await createsAfter(true)).toBe(false);
  });

  it('is warned of a blocked output that it drops without keep', async () => {
    await service.patch('/outputs/r.1', { available: false });
    const { warnings } = (await service.put('/profiles/r/import', named('AD'))).body;
    expect(warnings).toEqual([expect.stringMatching(/drops outputs that were made unavailable: "r\.1"/)]);
  });

  it('is never refused for the outputs that have vanished, of which a claimed one stays first', async () => {
    await service.patch('/outputs/r.0', { available: false });
    await service.put('/claims/c?client=8x8@60&among=r.1');
    expect((await report('Z'.repeat(63))).split(' ').slice(62)).toEqual(['Z.63', 'B.1!host']);
  });

  it('leaves a profile that can be stored again, even with the longest id', async () => {
    const path = `/profiles/${'x'.repeat(128)}`;
    await service.put(path, named('AB'));
    expect((await service.put(path, (await service.put(`${path}?keep=true`, named('B'))).body)).status).toBe(200);
  });
});
