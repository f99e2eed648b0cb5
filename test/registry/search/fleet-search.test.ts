import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { modeToMatch } from '../../../src/modes/mode.ts';
import { rowBlocksOf } from '../../../src/modes/row-blocks.ts';
import { placeOutputs } from '../../../src/profile/profile.ts';
import { searchFleet } from '../../../src/registry/search/fleet-search.ts';
import { TieOrder } from '../../../src/registry/search/tie-order.ts';
import { noLease } from '../../../src/storage/lease.ts';
import { closestMatch, POLICIES } from '../../../src/streaming/closest-match.ts';
import { fitOf } from '../../../src/streaming/fit.ts';
import * as random from '../../support/arbitraries.ts';
import { brief, host, profileOf, request } from '../../support/modes.ts';
import { alignedScreen, plainFit, turned } from '../../support/plain-fit.ts';
import { byKind, fleet, SELECTORS, stateIn } from '../../support/plain-fleet.ts';

/** Runs a search to its end, and `meanwhile` wherever it pauses. */
function searched(snapshot, client, options, meanwhile = () => {}) {
  const search = searchFleet(snapshot, client, options);
  let step = search.next();
  for (; !step.done; step = search.next()) meanwhile();
  const matches = step.value.found.map(({ outputId, stored, match, alike }) => ({
    outputId,
    profileId: stored.id,
    ...match,
    alike,
  }));
  return { considered: step.value.considered, matches };
}

function askEachOutput({ profiles, states }, client, tieKey, query) {
  const { label, selector, among, exclude, state, onePerProfile, onePerKind, minScore, limit, ...options } = query;
  const isIn = (ids, placed) => ids.includes(placed.id) || ids.includes(placed.profile.id);
  const selected = [...profiles.values()]
    .filter(({ labels }) => label.every((pair) => Object.entries(labels).some((each) => each.join('=') === pair)))
    .filter(({ labels }) => SELECTORS[selector](labels))
    .filter((profile) => !profile.drained && (!state || stateIn({ states }, profile) === state))
    .flatMap(placeOutputs)
    .filter((placed) => placed.available && (!among || isIn(among, placed)) && !isIn(exclude ?? [], placed));
  const screen = alignedScreen(client, options.align);
  const isBusy = (placed) => stateIn({ states }, placed.profile) !== 'free';
  const freeFirst = (a, b) => isBusy(a) - isBusy(b) || tieKey(a.id) - tieKey(b.id) || (a.id < b.id ? -1 : 1);
  const asked = onePerKind
    ? byKind(selected).map((kind) => ({ ...kind.sort(freeFirst)[0], alike: kind.length }))
    : selected;
  const answers = asked.flatMap((placed) => {
    try {
      const match = closestMatch(placed, client, options);
      const picture = turned(match.mode, match.rotated);
      const found = { outputId: placed.id, profileId: placed.profile.id, ...match, fit: fitOf(picture, screen) };
      return {
        ...found,
        found: { ...found, alike: placed.alike },
        cost: plainFit(picture, screen).cost,
        tie: tieKey(placed.id),
      };
    } catch (error) {
      if (['no-matching-mode', 'device-unsupported'].includes(error.reason)) return [];
      throw error;
    }
  });
  answers.sort(
    (a, b) =>
      b.fit.score - a.fit.score ||
      b.hdr - a.hdr ||
      b.exact - a.exact ||
      a.cost - b.cost ||
      a.tie - b.tie ||
      (a.outputId < b.outputId ? -1 : 1),
  );
  const isBestOfProfile = (answer) => answers.find(({ profileId }) => profileId === answer.profileId) === answer;
  const matches = answers.filter((each) => each.fit.score >= minScore && (!onePerProfile || isBestOfProfile(each)));
  return { considered: selected.length, matches: matches.slice(0, limit).map(({ found }) => found) };
}

/** An id's place under `spread`, from an order that knows that id alone. */
function spreadKey(spread, id) {
  const order = new TieOrder();
  order.add(id, 0);
  return spread === undefined ? 0 : order.keyFor(spread)(0);
}

const output = fc.record({
  list: fc.nat(4),
  settings: random.outputSettings,
  encoder: random.encoderSettings,
  available: fc.nat(7).map(Boolean),
});
const hardware = fc.record({
  adapter: random.adapterSettings,
  outputs: fc.array(output, { minLength: 1, maxLength: 3 }),
});
const write = fc.record({
  id: fc.nat(400),
  hardware: fc.option(fc.nat(11), { freq: 5 }),
  zone: fc.nat(1),
  rack: fc.nat(40),
  busy: fc.constantFrom({}, {}, { busy: 'yes' }, { busy: 'no' }),
  drained: fc.nat(9).map((n) => n === 0),
  state: fc.constantFrom('free', 'claimed', 'silent'),
});
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const ids = fc.array(
  fc.tuple(fc.nat(400), fc.constantFrom('', '.0', '.1')).map(([n, end]) => `h${n}${end}`),
  { minLength: 1, maxLength: 300, size: 'max' },
);
const search = fc.record({
  client: random.storedMode,
  policy: fc.constantFrom('streaming', ...Object.keys(POLICIES)),
  device: random.device,
  ranked: random.rankedOptions,
  label: fc.oneof({ weight: 3, arbitrary: fc.constant([]) }, fc.subarray(['zone=0', 'rack=1', 'all=yes'])),
  selector: fc.oneof(fc.constant(''), fc.constantFrom(...Object.keys(SELECTORS))),
  among: fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, ids),
  exclude: maybe(ids),
  state: maybe(fc.constantFrom('free', 'claimed', 'silent')),
  onePerProfile: fc.boolean(),
  onePerKind: fc.boolean(),
  spread: maybe(fc.string()),
  minScore: fc.constantFrom(0, 0, 0.5, 1),
  limit: fc.constantFrom(1, 3, 10, 1000),
});
const exactly = (count, arbitrary) => fc.array(arbitrary, { minLength: count, maxLength: count });

it('equals asking each output at its start and sorting, whatever is written before it or while it runs', () => {
  let [matched, created, interrupted] = [0, 0, 0];
  const rounds = exactly(3, fc.tuple(exactly(200, write), exactly(25, search)));
  const property = fc.property(exactly(5, random.modeList), exactly(12, hardware), rounds, (lists, kinds, steps) => {
    const { snapshot, write, setState, ...plain } = fleet();
    function store({ id, hardware, zone, rack, busy, drained, state }) {
      const kind = kinds[hardware];
      const outputs = kind?.outputs.map(({ list, settings, encoder, available }) => ({
        ...lists[list],
        ...settings,
        ...encoder,
        available,
      }));
      const labels = { zone: String(zone), rack: String(rack), all: 'yes', ...busy };
      write(`h${id}`, kind && profileOf(`h${id}`, { labels, drained, adapters: [{ ...kind.adapter, outputs }] }));
      setState(`h${id}`, state);
    }
    for (const [writes, searches] of steps) {
      writes.forEach(store);
      for (const { client, ranked, ...given } of searches) {
        const isDxgi = given.policy === 'dxgi';
        const align = ranked.align <= Math.min(client.width, client.height) ? ranked.align : undefined;
        const options = isDxgi
          ? { ...given, device: given.device ?? 'D3D_FEATURE_LEVEL_10_0' }
          : { ...given, ...ranked, align };
        const asked = modeToMatch({ ...client, format: options.hdr ? undefined : client.format });
        const expected = askEachOutput(plain, asked, (id) => spreadKey(options.spread, id), options);
        let pauses = 0;
        function writeSome() {
          if ([1, 2, 5, 20].includes(++pauses)) store({ ...writes[++interrupted % 200], id: (7 * interrupted) % 400 });
        }
        expect(searched(snapshot, asked, options, writeSome)).toEqual(expected);
        expect(snapshot.fleet.watchers.size).toBe(0);
        matched += expected.matches.length;
        created += expected.matches.filter((match) => match.created).length;
      }
    }
  });
  fc.assert(property, { seed: 6, numRuns: 12, endOnFailure: true });
  expect([matched > 2000, created > 200, interrupted > 500]).toEqual([true, true, true]);
});

it('lists the profiles and outputs whose labels a selector means', () => {
  const { snapshot, profiles, write: store } = fleet();
  for (const writes of fc.sample(exactly(200, write), { seed: 3, numRuns: 3 })) {
    for (const { id, hardware, zone, rack, busy } of writes) {
      const outputs = Array(1 + (hardware % 3)).fill({ modes: [{ width: 8, height: 8, refreshRate: 60 }] });
      const labels = { zone: String(zone), rack: String(rack), all: 'yes', ...busy };
      store(`h${id}`, hardware === null ? undefined : profileOf(`h${id}`, { labels, adapters: [{ outputs }] }));
    }
    for (const [selector, selects] of Object.entries(SELECTORS)) {
      const expected = [...profiles.values()].filter(({ labels }) => selects(labels));
      const idsOf = (items) => items.map(({ id }) => id);
      const request = { selector, limit: 1000 };
      expect(idsOf(snapshot.profilePage(request).items)).toEqual(idsOf(expected).sort());
      expect(idsOf(snapshot.outputPage(request).items)).toEqual(idsOf(expected.flatMap(placeOutputs)).sort());
    }
  }
});

it.each([
  ['most lists differ, and some are in portrait', () => ({})],
  ['half are limited', (n) => (n % 2 ? { maxWidth: 1280, maxHeight: 600 + 200 * (n % 3) } : {})],
  ['a few create modes within limits', (n) => (n % 20 ? {} : { createsModes: true, maxWidth: 700 + 8 * n })],
])('equals it too where %s', (_name, settingsOf) => {
  const side = fc.constantFrom(480, 600, 720, 800, 1080, 1280, 1920, 2400);
  const refreshRate = fc.constantFrom(30, 60, 75, 120).map((numerator) => ({ numerator, denominator: 1 }));
  const timing = fc.record({ width: side, height: side, refreshRate });
  const { snapshot, write, ...plain } = fleet();
  fc.sample(fc.array(timing, { minLength: 1, maxLength: 4 }), { seed: 1, numRuns: 200 }).forEach((modes, n) => {
    write(`h${n}`, profileOf(`h${n}`, { adapters: [{ outputs: [{ modes, ...settingsOf(n) }] }] }));
  });
  const options = fc.record({
    policy: fc.constantFrom('streaming', 'at-least'),
    rotate: fc.boolean(),
    maxHeight: maybe(side),
    onePerKind: fc.boolean(),
    limit: fc.constantFrom(1, 5),
  });
  const property = fc.property(timing, options, (client, given) => {
    const query = { ...given, label: [], selector: '', minScore: 0 };
    const expected = askEachOutput(plain, modeToMatch(client), () => 0, query);
    expect(searched(snapshot, modeToMatch(client), query)).toEqual(expected);
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});

it('lets outputs with one list answer by their own desktops', () => {
  const { snapshot, write } = fleet();
  const modes = ['800x600@60', '800x600@60 centered', '800x600@60 upper'];
  for (const [n, desktop] of modes.entries()) write(`h${n}`, host(`h${n}`, modes, { desktop }));
  const { matches } = searched(snapshot, request('800x600@60 R8G8B8A8_UNORM'), { policy: 'dxgi' });
  expect(matches.map(({ mode }) => brief(mode))).toEqual(modes);
});

it('asks each list when that is less work than reading all their sizes', () => {
  const { snapshot, write } = fleet();
  for (let n = 0; n < 200; n++) write(`h${n}`, host(`h${n}`, ['800x600@60']));
  write(
    'many',
    host(
      'many',
      Array.from({ length: 1000 }, (_, n) => `${4 * n + 1000}x${3 * n + 750}@60`),
    ),
  );
  const weighed = vi.spyOn(POLICIES.streaming, 'mayChoose');
  const { matches } = searched(snapshot, request('1200x900@60'), { limit: 2 });
  expect([matches.map(({ profileId }) => profileId), weighed.mock.calls.length]).toEqual([['many', 'h0'], 0]);
});

it('asks the policy once for each distinct list, not for each output', () => {
  const { snapshot, write } = fleet();
  for (let n = 0; n < 300; n++)
    write(`h${n}`, host(`h${n}`, [`${800 + (n % 3)}x600@60`], { desktop: `${n + 1}x600@60` }));
  const choose = vi.spyOn(POLICIES.streaming, 'choose');
  expect(searched(snapshot, request('800x600@60'), { limit: 1000 }).matches).toHaveLength(300);
  expect(choose).toHaveBeenCalledTimes(3);
  choose.mockRestore();
});

it('keeps an output id that arrives at its new profile before the old one lets it go', () => {
  const { snapshot, write } = fleet();
  write('old', host('old', ['640x480@60'], { id: 'moving' }));
  write('new', host('new', ['800x600@60'], { id: 'moving' }));
  write('old', undefined);
  expect(searched(snapshot, request('800x600@60'), {})).toMatchObject({
    considered: 1,
    matches: [{ outputId: 'moving', profileId: 'new' }],
  });
  expect(snapshot.fleet.kinds.byList.size).toBe(1);
});

it('touches no index of modes when a label changes', () => {
  const { snapshot, write } = fleet();
  write('only', host('only', ['800x600@60'], { labels: { state: 'free' } }));
  const changes = ['add', 'remove'].map((name) => vi.spyOn(snapshot.fleet.kinds.timings, name));
  write('only', host('only', ['800x600@60'], { labels: { state: 'busy' } }));
  expect(changes.map(({ mock }) => mock.calls.length)).toEqual([0, 0]);
  expect(searched(snapshot, request('800x600@60'), { selector: 'state=busy' }).considered).toBe(1);
});

it('finds the modes of an outsized profile, and keeps them out of the index that every search reads', async () => {
  const { snapshot, write } = fleet();
  for (let n = 0; n < 200; n++) write(`h${n}`, host(`h${n}`, ['800x600@60']));
  const modes = Array.from({ length: 5000 }, (_, n) => `${1000 + (n % 100)}x${700 + Math.floor(n / 100)}@60`);
  write('huge', host('huge', modes));
  const best = (screen) => searched(snapshot, request(screen), { limit: 1 }).matches[0].outputId;
  expect([best('1050x720@60'), best('800x600@60'), snapshot.fleet.kinds.timings.shapes.size]).toEqual([
    'huge.0',
    'h0.0',
    1,
  ]);
  await vi.waitUntil(() => rowBlocksOf(snapshot.output('huge.0').list));
  expect(best('1050x720@60')).toBe('huge.0');
  write('huge', undefined);
  expect(best('1050x720@60')).toBe('h0.0');
});

it('orders ties by id however many ids arrive in one gap', () => {
  const { snapshot, write } = fleet();
  for (const id of ['a', 'z']) write(id, host(id));
  const expected = ['z'];
  for (let n = 199; n >= 100; n--) {
    write(`m${n}`, host(`m${n}`));
    expected.unshift(`m${n}`);
    const { matches } = searched(snapshot, request('1920x1080@60'), { limit: 1000 });
    expect(matches.map(({ profileId }) => profileId)).toEqual(['a', ...expected]);
  }
});

it('spreads different texts evenly over tied outputs', () => {
  const { snapshot, write } = fleet();
  const firsts = new Map();
  for (let n = 0; n < 20; n++) write(`host-${n}`, host(`host-${n}`));
  for (let stream = 0; stream < 4000; stream++) {
    const [{ outputId }] = searched(snapshot, request('1920x1080@60'), {
      spread: `stream-${stream}`,
      limit: 1,
    }).matches;
    firsts.set(outputId, (firsts.get(outputId) ?? 0) + 1);
  }
  // 43.8 is the 99.9th percentile of chi-squared with 19 degrees of freedom.
  expect(firsts.size).toBe(20);
  expect([...firsts.values()].reduce((sum, count) => sum + (count - 200) ** 2 / 200, 0)).toBeLessThan(43.8);
});

it('keeps nothing of a deleted profile for the outputs that shared its list', () => {
  const { snapshot, write } = fleet();
  for (const id of ['first', 'second']) write(id, host(id));
  write('first', undefined);
  expect(JSON.stringify(snapshot.fleet.kinds.displayOf(0))).not.toContain('first');
});

it('tells the states of the moment at which it starts, though hosts are claimed while it pauses', () => {
  const { snapshot, write } = fleet();
  const ids = ['a', 'b', 'c'];
  for (const id of ids) write(id, host(id, ['800x600@60']));
  function claimAll() {
    for (const id of ids) snapshot.setLease({ ...noLease(id), claimId: id, claimedUntil: Infinity });
  }
  const search = searchFleet(snapshot, request('800x600@60'), { state: 'free' });
  let step = search.next();
  for (; !step.done; step = search.next()) claimAll();
  expect([step.value.found.map(({ state }) => state), snapshot.leases.stateOf(host('c'))]).toEqual([
    ['free', 'free', 'free'],
    'claimed',
  ]);
});
