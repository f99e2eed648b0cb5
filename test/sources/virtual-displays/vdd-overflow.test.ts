import { expect, test } from 'vitest';
import { parseRate } from '../../../src/modes/rate.ts';
import { vddOverflowedHz } from '../../../src/sources/virtual-displays/vdd-overflow.ts';

const reported = (height, rate) => vddOverflowedHz({ height, refreshRate: parseRate(rate) });

test.each([
  [1193, '59.94', false],
  [1194, '59.94', true],
  [4320, '144', false],
  [4320, '240', true],
  // The driver reads 59.9401, whose numerator is 599401.
  [1080, '60000/1001', true],
])('whether %i lines at %s Hz overflow is %s', (height, rate, overflows) => {
  expect(reported(height, rate) !== undefined).toBe(overflows);
});

test('1440 lines at 59.94 Hz are reported as 18.7 Hz', () => {
  expect(reported(1440, '59.94')).toBeCloseTo(18.7, 1);
});
