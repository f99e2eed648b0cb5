import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatSupport } from '../../src/directx/format-support.ts';
import { getDisplayModeList } from '../../src/directx/get-display-mode-list.ts';
import { buildModeList } from '../../src/modes/build-mode-list.ts';
import { ALL_VARIANTS } from '../../src/modes/variants.ts';
import * as random from '../support/arbitraries.ts';
import { brief, display, listed, reasonOf } from '../support/modes.ts';
import { expand } from '../support/plain-list.ts';

const list = (output, options = {}) => listed(getDisplayModeList(output, options)).map(brief);
const [plain, centered, stretched, interlaced, stereo] = ['', ' centered', ' stretched', ' upper', ' stereo'].map(
  (word) => `800x600@60${word}`,
);
const all = [interlaced, stretched, centered, stereo, plain];

it.each([
  [0, true, [plain, centered]],
  [1, true, [plain, centered, interlaced]],
  [2, true, [plain, centered, stretched]],
  [4, true, [plain, stereo, centered]],
  [4, false, [plain, centered]],
  [8, true, [plain, centered]],
  [8, false, [plain, stereo, centered]],
  [15, true, [plain, stereo, centered, stretched, interlaced]],
])('lists by the flags %i, with stereo enabled: %s', (flags, stereoEnabled, expected) => {
  expect(list(display(all, { stereoEnabled }), { flags })).toEqual(expected);
});

it("lists exactly one format: the desktop's if none is named, and nothing for UNKNOWN", () => {
  const output = display(['640x480@60', '800x600@60 R10G10B10A2_UNORM'], { desktop: '800x600@60 R10G10B10A2_UNORM' });
  expect(list(output)).toEqual(['800x600@60']);
  expect(list(output, { format: 'DXGI_FORMAT_R8G8B8A8_UNORM' })).toEqual(['640x480@60']);
  expect(list(output, { format: 'DXGI_FORMAT_UNKNOWN' })).toEqual([]);
  expect(list(output, { format: 'DXGI_FORMAT_NV12' })).toEqual([]);
});

it('keeps 59940/1000 and 60000/1001 apart and unreduced, and drops a repeat by value', () => {
  const output = display(['8x8@60000/1000', '8x8@60000/1001', '8x8@60', '8x8@59940/1000']);
  const rates = listed(getDisplayModeList(output, {})).map(({ refreshRate }) => Object.values(refreshRate).join('/'));
  expect(rates).toEqual(['59940/1000', '60000/1001', '60000/1000']);
});

it('gives MORE_DATA only when the list is longer than the capacity', () => {
  expect(list(display(all), { capacity: 2 })).toHaveLength(2);
  expect(() => list(display(all), { capacity: 1 })).toThrow(
    expect.objectContaining({ reason: 'more-data', extensions: { required: 2 } }),
  );
});

it('refuses an output that is not available', () => {
  expect(reasonOf(() => list(display(all, { available: false })))).toBe('output-not-available');
});

it('tells what a device can do with the seven formats and any other', () => {
  const adapter = { scanOutFormats: ['B8G8R8A8_UNORM', 'R16G16B16A16_FLOAT'] };
  const output = display(['800x600@60', '640x480@60 upper', '640x480@60 R8G8B8A8_UINT'], { adapter });
  const table = (device) =>
    formatSupport(output, device).map((row) => Object.values(row).join(' ').replace('DXGI_FORMAT_', ''));
  expect(table(undefined)).toEqual([
    'R16G16B16A16_FLOAT 0 true true true',
    'R10G10B10A2_UNORM 0 false true false',
    'R8G8B8A8_UNORM 2 false true true',
    'R8G8B8A8_UNORM_SRGB 2 false true false',
    'R8G8B8A8_UINT 1 false false false',
    'B8G8R8A8_UNORM 2 true true true',
    'R10G10B10_XR_BIAS_A2_UNORM 0 false true false',
    'B8G8R8A8_UNORM_SRGB 2 false true false',
  ]);
  expect(table('D3D_FEATURE_LEVEL_9_3')[0]).toBe('R16G16B16A16_FLOAT 0 false false false');
  expect(reasonOf(() => table('D3D_FEATURE_LEVEL_12_0'))).toBe('device-unsupported');
});

it('holds what a plain expansion and sort gives, and builds the same from its own stored modes', () => {
  const property = fc.property(random.modeList, (given) => {
    const built = buildModeList(given.formats, given.modes);
    const expected = expand(given);
    expect(built.count(ALL_VARIANTS)).toBe(expected.length);
    for (const format of new Set(expected.map((mode) => mode.format))) {
      expect(listed({ list: built, variants: ALL_VARIANTS, format })).toEqual(
        expected.filter((mode) => mode.format === format),
      );
    }
    expect(buildModeList(given.formats, built.storedModes())).toEqual(built);
    expect(buildModeList(given.formats, expected.toReversed())).toEqual(built);
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});
