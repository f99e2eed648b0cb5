import { expect, test } from 'vitest';
import { LIMITS } from '../../src/schema/profile.ts';
import { FULL } from '../support/needs.ts';
import { imported, refusal } from './imports.ts';
import { listing } from './linux/wayland/listings.ts';
import { IDD_OPTIONS, VDD_SETTINGS, XRANDR } from './small-files.ts';

const filled = (start, unit) => start + unit.repeat((LIMITS.profileBytes - start.length) / unit.length);

test.skipIf(!FULL).each([
  ['xrandr', XRANDR, '1\n'],
  ['a line of rates', 'DP-1 connected\n   800x600', ' 1.1'],
  ['kscreen-doctor', listing("kscreen-doctor's old text"), '1 '],
  ['option.txt', IDD_OPTIONS, '1,1,1\n'],
])('%s with millions of pieces is refused before it fills the heap', (_, start, unit) => {
  expect(refusal(filled(start, unit)).detail).toContain('Send the listing alone');
});

// A pattern whose time grew with the square would take hours on these.
test.skipIf(!FULL).each([' ', '\n', '1', '`a ', '**a ', '> \n', '[', 'MHz', '<!--'])(
  'a listing is read with %j after it up to the size limit',
  (unit) => {
    expect(imported(filled(`\`\`\`\n${XRANDR}\`\`\`\n`, unit)).outputs).toHaveLength(2);
  },
);

test.skipIf(!FULL)('vdd_settings.xml is read with a comment up to the size limit', () => {
  expect(imported(filled(VDD_SETTINGS, '<!-- ')).outputs).toHaveLength(2);
});

test.skipIf(!FULL)('one output may have 32,768 modes, in the two formats that a profile then has room for', () => {
  const lines = Array.from({ length: 32_768 }, (_, index) => `${index + 1}, 600, 60`);
  expect(imported(['1', ...lines].join('\n'))).toMatchObject({
    modes: { length: 32_768 },
    output: { formats: ['DXGI_FORMAT_B8G8R8A8_UNORM', 'DXGI_FORMAT_R8G8B8A8_UNORM'] },
    warnings: [expect.stringContaining('only 2 formats')],
  });
});
