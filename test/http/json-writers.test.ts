import fc from 'fast-check';
import { expect, it } from 'vitest';
import { buildModeList } from '../../src/display/build-mode-list.ts';
import { closestMatch } from '../../src/display/closest-match.ts';
import { FORMATS } from '../../src/display/dxgi-formats.ts';
import { modeToMatch } from '../../src/display/mode.ts';
import { ALL_VARIANTS } from '../../src/display/variants.ts';
import { answerJson } from '../../src/http/answer-json.ts';
import { listingBytesAtMost, writeListing } from '../../src/http/listing-json.ts';
import * as random from '../support/arbitraries.ts';
import { display, listed, request } from '../support/modes.ts';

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

it('writes any match as JSON.stringify does', () => {
  const modes = [
    '800x600@60',
    '800x600@60 centered',
    '640x480@59.94 stereo',
    '720x480@60 upper',
    '8x8@30 R10G10B10A2_UNORM',
  ];
  const output = display(modes);
  const options = fc.constantFrom({}, {}, { explain: true });
  const asked = fc.oneof(random.modeRequest.map(modeToMatch), fc.constantFrom(...modes).map(request));
  const property = fc.property(asked, options, (mode, more) => {
    const answer = closestMatch(output, mode, { device: 'D3D_FEATURE_LEVEL_11_0', ...more });
    expect(answerJson(answer)).toBe(JSON.stringify(answer));
  });
  fc.assert(property, { seed: 9, numRuns: 1000 });
  for (const alternatives of [undefined, 1]) {
    const answer = closestMatch(output, request('1920x1080@144'), { policy: 'streaming', alternatives });
    expect(answerJson(answer)).toBe(JSON.stringify(answer));
  }
});
