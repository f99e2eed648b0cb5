import { expect, it } from 'vitest';
import { parseRate, rateText } from '../../src/modes/rate.ts';

it.each([
  ['60', '60'],
  ['60.0', '60'],
  ['59.94', '2997/50'],
  ['143.856', '17982/125'],
  ['60000/1000', '60000/1000'],
  [' 60000 / 1001 ', '60000/1001'],
  ['4294967295/4294967294', '4294967295/4294967294'],
  [String(60000 / 1001), '60000/1001'],
  [String(24000 / 1001), '24000/1001'],
])('reads %j as %s', (text, fraction) => {
  expect(rateText(parseRate(text))).toBe(fraction);
});

it.each(['', '-60', '59,94', '60Hz', '1e3', '4294967296', '1/4294967296', '4294967296.5', '0.00000000000001'])(
  'refuses %j',
  (text) => {
    expect(parseRate(text)).toBeUndefined();
  },
);
