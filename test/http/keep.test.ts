import { beforeEach, expect, it } from 'vitest';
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
  expect(keepFrom(profileOf('h', stored), monitor, false).name).toBe('Rack 1');
  expect(keepFrom(profileOf('h', hostJson()), monitor, false).name).toBe('DELL U2720Q');
});

it('refuses to keep more labels than a profile holds', async () => {
  const labels = Object.fromEntries(Array.from({ length: 63 }, (_, n) => [`k${n}`, '']));
  const { body } = await service.put('/profiles/h?keep=true', hostJson([], { labels }));
  expect(body).toMatchObject({ reason: 'invalid-profile', detail: expect.stringContaining('65') });
});
