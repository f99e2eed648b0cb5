import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { modeToMatch } from '../../../src/modes/mode.ts';
import { mapOutputs, placeOutputs } from '../../../src/profile/profile.ts';
import { searchFleet } from '../../../src/registry/search/fleet-search.ts';
import { Snapshot } from '../../../src/registry/snapshot.ts';
import { SharedLists } from '../../../src/storage/shared-lists.ts';
import { closestMatch, POLICIES } from '../../../src/streaming/closest-match.ts';
import { fitOf } from '../../../src/streaming/fit.ts';
import * as random from '../../support/arbitraries.ts';
import { host, profileOf, request } from '../../support/modes.ts';

/** A snapshot, and beside it a plain map of the same profiles. */
function fleet() {
  const [snapshot, profiles, lists] = [new Snapshot(), new Map(), new SharedLists()];
  let revision = 0;
  function write(id, given) {
    const profile = given && mapOutputs(given, (output) => ({ ...output, list: lists.share(output.list) }));
    snapshot.apply({ id, revision: ++revision, profile });
    if (profile) profiles.set(id, profile);
    else profiles.delete(id);
  }
  return { snapshot, profiles, write };
}

function askEachOutput(profiles, client, { label, minScore, limit, ...options }) {
  const selected = [...profiles.values()]
    .filter(({ labels }) => label.every((pair) => Object.entries(labels).some((each) => each.join('=') === pair)))
    .flatMap(placeOutputs)
    .filter(({ available }) => available);
  const matches = selected.flatMap((placed) => {
    try {
      const match = closestMatch(placed, client, options);
      return { outputId: placed.output.id, profileId: placed.profile.id, ...match, fit: fitOf(match.mode, client) };
    } catch (error) {
      if (['no-matching-mode', 'device-unsupported'].includes(error.reason)) return [];
      throw error;
    }
  });
  matches.sort((a, b) => b.fit.score - a.fit.score || b.exact - a.exact || (a.outputId < b.outputId ? -1 : 1));
  return { considered: selected.length, matches: matches.filter(({ fit }) => fit.score >= minScore).slice(0, limit) };
}

const output = fc.record({ list: fc.nat(4), settings: random.outputSettings, available: fc.nat(7).map(Boolean) });
const hardware = fc.record({
  adapter: random.adapterSettings,
  outputs: fc.array(output, { minLength: 1, maxLength: 3 }),
});
const write = fc.record({
  id: fc.nat(400),
  hardware: fc.option(fc.nat(11), { freq: 5 }),
  zone: fc.nat(1),
  rack: fc.nat(40),
});
const search = fc.record({
  client: random.storedMode,
  policy: fc.constantFrom(...Object.keys(POLICIES)),
  device: random.device,
  maxWidth: random.sizeLimit,
  label: fc.subarray(['zone=0', 'rack=1', 'all=yes']),
  minScore: fc.constantFrom(0, 0, 0.5, 1),
  limit: fc.constantFrom(1, 3, 10, 1000),
});
const exactly = (count, arbitrary) => fc.array(arbitrary, { minLength: count, maxLength: count });

it('equals asking each output in turn and sorting, also after random writes and deletes', () => {
  let matched = 0;
  const rounds = exactly(3, fc.tuple(exactly(200, write), exactly(15, search)));
  const property = fc.property(exactly(5, random.modeList), exactly(12, hardware), rounds, (lists, kinds, steps) => {
    const { snapshot, profiles, write } = fleet();
    for (const [writes, searches] of steps) {
      for (const { id, hardware, zone, rack } of writes) {
        const kind = kinds[hardware];
        const outputs = kind?.outputs.map(({ list, settings, available }) => ({
          ...lists[list],
          ...settings,
          available,
        }));
        const labels = { zone: String(zone), rack: String(rack), all: 'yes' };
        write(`h${id}`, kind && profileOf(`h${id}`, { labels, adapters: [{ ...kind.adapter, outputs }] }));
      }
      for (const { client, ...given } of searches) {
        const options =
          given.policy === 'dxgi'
            ? { ...given, maxWidth: undefined, device: given.device ?? 'D3D_FEATURE_LEVEL_10_0' }
            : given;
        const expected = askEachOutput(profiles, modeToMatch(client), options);
        expect(searchFleet(snapshot.fleet, modeToMatch(client), options)).toEqual(expected);
        matched += expected.matches.length;
      }
    }
  });
  fc.assert(property, { seed: 6, numRuns: 15, endOnFailure: true });
  expect(matched).toBeGreaterThan(2000);
});

it('asks the policy once for each distinct list, not for each output', () => {
  const { snapshot, write } = fleet();
  for (let n = 0; n < 300; n++)
    write(`h${n}`, host(`h${n}`, [`${800 + (n % 3)}x600@60`], { desktop: `${n + 1}x600@60` }));
  const choose = vi.spyOn(POLICIES.streaming, 'choose');
  expect(searchFleet(snapshot.fleet, request('800x600@60'), { limit: 1000 }).matches).toHaveLength(300);
  expect(choose).toHaveBeenCalledTimes(3);
});

it('keeps an output id that arrives at its new profile before the old one lets it go', () => {
  const { snapshot, write } = fleet();
  write('old', host('old', ['640x480@60'], { id: 'moving' }));
  write('new', host('new', ['800x600@60'], { id: 'moving' }));
  write('old', undefined);
  expect(searchFleet(snapshot.fleet, request('800x600@60'), {})).toMatchObject({
    considered: 1,
    matches: [{ outputId: 'moving', profileId: 'new' }],
  });
  expect(snapshot.fleet.groups.size).toBe(1);
});
