import fc from 'fast-check';
import { expect, it } from 'vitest';
import { placeOutputs } from '../../../src/profile/profile.ts';
import { overviewOf } from '../../../src/registry/search/overview.ts';
import * as random from '../../support/arbitraries.ts';
import { profileOf } from '../../support/modes.ts';
import { byKind, fleet, SELECTORS, stateIn } from '../../support/plain-fleet.ts';

function countPlainly({ profiles, states }, selects) {
  const hosts = [...profiles.values()].filter(({ labels }) => selects(labels));
  const countIn = (state, some) => some.filter((each) => stateIn({ states }, each) === state).length;
  const inService = hosts.flatMap(placeOutputs).filter(({ available, profile }) => available && !profile.drained);
  const kinds = byKind(inService).map((kind) => ({
    outputId: kind.map(({ id }) => id).sort()[0],
    outputs: kind.length,
    free: kind.filter(({ profile }) => stateIn({ states }, profile) === 'free').length,
  }));
  kinds.sort((a, b) => b.outputs - a.outputs || (a.outputId < b.outputId ? -1 : 1));
  const [free, claimed, silent, drained, unavailable] = ['free', 'claimed', 'silent', 'drained', 'unavailable'].map(
    (state) => countIn(state, hosts),
  );
  return {
    hosts: { total: hosts.length, free, claimed, silent, drained, unavailable },
    claims: claimed + silent,
    kindCount: kinds.length,
    kinds: kinds.slice(0, 50),
  };
}

const output = fc.record({
  list: fc.nat(4),
  settings: random.outputSettings,
  encoder: random.encoderSettings,
  available: fc.nat(3).map(Boolean),
});
const hardware = fc.record({
  adapter: random.adapterSettings,
  outputs: fc.array(output, { minLength: 1, maxLength: 3 }),
});
const write = fc.record({
  id: fc.nat(200).map((n) => `h${n}`),
  hardware: fc.option(fc.nat(59), { freq: 5 }),
  labels: fc.record({ zone: fc.nat(1).map(String), rack: fc.nat(40).map(String), all: fc.constant('yes') }),
  drained: fc.nat(5).map((n) => n === 0),
  state: fc.constantFrom('free', 'claimed', 'silent'),
});

it('equals a plain count of the selected hosts and kinds, whatever was written', () => {
  const [lists, models] = [
    fc.sample(random.modeList, { seed: 1, numRuns: 5 }),
    fc.sample(hardware, { seed: 2, numRuns: 60 }),
  ];
  const kindCounts = [];
  const rounds = fc.array(fc.array(write, { maxLength: 300, size: 'max' }), { maxLength: 4 });
  const property = fc.property(rounds, (steps) => {
    const { snapshot, write, setState, ...plain } = fleet();
    for (const writes of [[], ...steps]) {
      for (const { id, hardware, labels, drained, state } of writes) {
        const model = models[hardware];
        const outputs = model?.outputs.map(({ list, settings, encoder, available }) => ({
          ...lists[list],
          ...settings,
          ...encoder,
          available,
        }));
        write(
          id,
          model && profileOf(id, { labels: { ...labels }, drained, adapters: [{ ...model.adapter, outputs }] }),
        );
        setState(id, state);
      }
      for (const [selector, selects] of Object.entries(SELECTORS)) {
        const expected = countPlainly(plain, selects);
        expect(overviewOf(snapshot, { selector })).toEqual(expected);
        kindCounts.push(expected.kindCount);
      }
    }
  });
  fc.assert(property, { seed: 7, numRuns: 10, endOnFailure: true });
  expect(Math.max(...kindCounts)).toBeGreaterThan(50);
});
