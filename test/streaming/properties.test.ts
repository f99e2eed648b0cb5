import fc from 'fast-check';
import { expect, it } from 'vitest';
import { modeToMatch } from '../../src/modes/mode.ts';
import { indexLongList, LONG_LIST_ROWS, rowBlocksOf } from '../../src/modes/row-blocks.ts';
import { placeOutputs } from '../../src/profile/profile.ts';
import { POLICIES } from '../../src/streaming/closest-match.ts';
import * as random from '../support/arbitraries.ts';
import { profileOf } from '../support/modes.ts';
import { alignedScreen, plainFit, turned } from '../support/plain-fit.ts';
import { timingOrder } from '../support/plain-list.ts';

const formats = ['DXGI_FORMAT_B8G8R8A8_UNORM', 'DXGI_FORMAT_R10G10B10A2_UNORM'];
const outputOf = (modes) => placeOutputs(profileOf('host', { adapters: [{ outputs: [{ formats, modes }] }] }))[0];
const timings = fc.array(random.timing, { minLength: 1, maxLength: 30, size: 'max' });
const asked = fc
  .tuple(random.timing, random.rankedOptions)
  .filter(([{ width, height }, { align = 1 }]) => align <= Math.min(width, height));

const allows = ({ width, height }, { maxWidth = width, maxHeight = height, align = 1 }) =>
  width <= maxWidth && height <= maxHeight && width % align === 0 && height % align === 0;

function picture(policy, modes, client, options) {
  const [choice] = POLICIES[policy].choose(outputOf(modes), modeToMatch(client), options);
  return choice && turned(choice.mode, choice.rotated);
}

it.each(['at-least', 'streaming'])("%s gives the client's exact mode when it is listed and allowed", (policy) => {
  const property = fc.property(timings, asked, fc.boolean(), (modes, [client, options], sideways) => {
    const exact = alignedScreen(client, options.align);
    fc.pre(allows(exact, options));
    const listed = turned(exact, sideways && options.rotate);
    return timingOrder(picture(policy, [...modes, listed], client, options), exact) === 0;
  });
  fc.assert(property, { seed: 4, numRuns: 400 });
});

it('streaming gives the highest worth, so an added progressive mode never lowers it', () => {
  const property = fc.property(timings, random.timing, asked, (modes, added, [client, options]) => {
    const worth = (mode) => (mode ? plainFit(mode, alignedScreen(client, options.align)).worth : -1);
    const [before, after] = [modes, [...modes, added]].map((list) =>
      worth(picture('streaming', list, client, options)),
    );
    const pictures = [...modes, added].flatMap((mode) => [mode, turned(mode, options.rotate)]);
    expect(after).toBeCloseTo(Math.max(-1, ...pictures.filter((each) => allows(each, options)).map(worth)), 9);
    expect(after).toBeGreaterThanOrEqual(before);
  });
  fc.assert(property, { seed: 5, numRuns: 400 });
});

it.each([
  ['sizes', fc.integer({ min: 1, max: 4000 })],
  ['rates', fc.constantFrom(1080, 1920, 3840)],
])('answers alike from a scan and from the index of a list of many %s', (_name, side) => {
  const refreshRate = fc.integer({ min: 1, max: 600 }).map((numerator) => ({ numerator, denominator: 1 }));
  const timing = fc.oneof(random.timing, fc.record({ width: side, height: side, refreshRate }));
  const modes = fc.sample(timing, { seed: 1, numRuns: 3 * LONG_LIST_ROWS });
  const [indexed, scanned] = [outputOf(modes), outputOf(modes)];
  indexLongList(indexed.list);
  expect([indexed, scanned].map(({ list }) => rowBlocksOf(list) !== undefined)).toEqual([true, false]);

  const policies = fc.constantFrom(POLICIES.streaming, POLICIES['at-least']);
  const property = fc.property(policies, timing, random.rankedOptions, ({ choose }, client, options) => {
    expect(choose(indexed, modeToMatch(client), options)).toEqual(choose(scanned, modeToMatch(client), options));
  });
  fc.assert(property, { seed: 8, numRuns: 200 });
});
