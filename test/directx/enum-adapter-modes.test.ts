import { expect, it } from 'vitest';
import { wholeHertz } from '../../src/directx/d3d9-adapter.ts';
import { adapterModes, enumAdapterModes, getAdapterModeCount } from '../../src/directx/enum-adapter-modes.ts';
import { parseRate } from '../../src/modes/rate.ts';
import { d3d9Adapters } from '../../src/profile/profile.ts';
import { host, outputJson, profileOf, reasonOf } from '../support/modes.ts';

const adapters = (modes, options) => d3d9Adapters(host('host', modes, { desktop: '800x600@60', ...options }));
const short = ({ width, height, refreshRate }) => `${width}x${height}@${refreshRate}`;
const X8 = 'D3DFMT_X8R8G8B8';

it.each([
  ['59.94', 59],
  ['60000/1001', 59],
  ['59.95', 59],
  ['59.954', 60],
  ['59.81', 60],
  ['119.88', 119],
  ['143.963', 144],
  ['23.976', 23],
  ['56.25', 56],
  ['60', 60],
  ['5', 5],
])('reads %s Hz as %i', (rate, whole) => {
  expect(wholeHertz(parseRate(rate))).toBe(whole);
});

it('lists progressive mono modes, ascending and without repeats', () => {
  const modes = [
    '800x600@60.3',
    '800x600@59.81',
    '800x600@59.94',
    '800x600@60 centered',
    '640x480@60 stretched',
    '720x480@60 upper',
    '720x576@50 stereo',
  ];
  expect(adapterModes(adapters(modes), 0, X8).slice().map(short)).toEqual(['640x480@60', '800x600@59', '800x600@60']);
});

it.each([
  [undefined, 'A8R8G8B8', 'X8R8G8B8'],
  [undefined, 'X1R5G5B5', 'R5G6B5'],
  [undefined, 'A1R5G5B5', 'R5G6B5'],
  [['X1R5G5B5'], 'R5G6B5', 'X1R5G5B5'],
  [['R5G6B5', 'X1R5G5B5'], 'A1R5G5B5', 'X1R5G5B5'],
])('with the formats %s, answers %s in %s', (d3d9Formats, asked, answer) => {
  expect(enumAdapterModes(adapters(['800x600@60'], { d3d9Formats }), 0, `D3DFMT_${asked}`, 0).format).toBe(
    `D3DFMT_${answer}`,
  );
});

it('has A2R10G10B10 where there is R10G10B10A2_UNORM, with the modes of that format', () => {
  const hdr = adapters(['800x600@60', '640x480@60 R10G10B10A2_UNORM']);
  expect(adapterModes(hdr, 0, 'D3DFMT_A2R10G10B10').slice().map(short)).toEqual(['640x480@60']);
  expect(adapterModes(hdr, 0, X8).slice().map(short)).toEqual(['800x600@60']);
});

it.each([
  ['an adapter out of range', {}, 1, X8, 'adapter-out-of-range'],
  ['a format that is not allowed', {}, 0, 'D3DFMT_R8G8B8', 'd3d9-format-not-available'],
  ['a format that the output lacks', {}, 0, 'D3DFMT_A2R10G10B10', 'd3d9-format-not-available'],
  ['an output that is not available', { available: false }, 0, X8, 'd3d9-output-not-available'],
])('refuses %s, and counts 0 modes for it', (_name, options, ordinal, format, reason) => {
  const all = adapters(['800x600@60'], options);
  expect(reasonOf(() => enumAdapterModes(all, ordinal, format, 0))).toBe(reason);
  expect(getAdapterModeCount(all, ordinal, format)).toBe(0);
});

it('refuses the index that equals the count', () => {
  const all = adapters(['800x600@60', '640x480@60']);
  expect(getAdapterModeCount(all, 0, X8)).toBe(2);
  expect(reasonOf(() => enumAdapterModes(all, 0, X8, 2))).toBe('mode-out-of-range');
});

it('numbers the outputs on the desktop, the primary one first', () => {
  const desktop = '800x600@60';
  const outputs = [{ desktop }, {}, { desktop, primary: true }, { desktop }].map((each) => outputJson([desktop], each));
  expect(d3d9Adapters(profileOf('h', { adapters: [{ outputs }] })).map(({ id }) => id)).toEqual(['h.2', 'h.0', 'h.3']);
});
