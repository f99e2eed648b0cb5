import fc from 'fast-check';
import { expect, it } from 'vitest';
import { listingBytesAtMost, writeListing } from '../../../src/http/fast-path/listing-json.ts';
import { buildModeList } from '../../../src/modes/build-mode-list.ts';
import { FORMATS } from '../../../src/modes/dxgi-formats.ts';
import { ALL_VARIANTS } from '../../../src/modes/variants.ts';
import * as random from '../../support/arbitraries.ts';
import { display, listed } from '../../support/modes.ts';

function expectPlainJson(list, format, variants, withStereo) {
  const listing = { list, format, variants, count: list.count(variants, format) };
  const modes = listed(listing).map((mode) => ({ ...mode, stereo: withStereo ? mode.stereo : undefined }));
  const used = Buffer.alloc(listingBytesAtMost(listing), 'x');
  expect(writeListing(listing, withStereo, used).toString()).toBe(JSON.stringify({ count: modes.length, modes }));
}

it('writes any list as JSON.stringify does', () => {
  const property = fc.property(
    random.modeList,
    fc.nat(ALL_VARIANTS),
    fc.boolean(),
    ({ formats, modes }, variants, withStereo) =>
      expectPlainJson(buildModeList(formats, modes), formats[0], variants, withStereo),
  );
  fc.assert(property, { seed: 7, numRuns: 300 });
});

it('writes numbers of every length, and has room for the longest modes', () => {
  const [format] = FORMATS.names.toSorted((a, b) => b.length - a.length);
  const edges = Array.from({ length: 9 }, (_, n) => [10 ** (n + 1) - 1, 10 ** (n + 1), 10 ** (n + 1) + 1]).flat();
  const longest = Array.from({ length: 500 }, (_, n) => 2 ** 32 - 1 - n);
  for (const numbers of [edges, longest]) {
    const { list } = display(
      numbers.map((n) => `${n}x${n}@${n}/${n} upper`),
      { formats: [format] },
    );
    expectPlainJson(list, format, ALL_VARIANTS, true);
  }
});
