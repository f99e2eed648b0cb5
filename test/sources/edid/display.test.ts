import { expect, test } from 'vitest';
import { imported } from '../imports.ts';
import { cta, ctaData, displayId, edid, littleEndian, twentyByteTiming } from './build-edid.ts';

const [TEN_BITS, PREFERRED] = [0xb0, 0x80];
const staticMetadata = (transferFunctions) => [cta([ctaData(7, [6, transferFunctions, 1])])];

test.each([
  ['8 bits', {}, false, false],
  ['10 bits', { input: TEN_BITS }, false, true],
  ['HLG alone', { extensions: staticMetadata(0x09) }, false, false],
  ['ST 2084', { extensions: staticMetadata(0x05) }, true, true],
])('a monitor with %s has HDR only by ST 2084, and 10-bit formats by that or its depth', (_, parts, hdr, tenBits) => {
  const { output } = imported(edid(parts));
  expect([output.hdr, output.formats.includes('DXGI_FORMAT_R10G10B10A2_UNORM')]).toEqual([hdr, tenBits]);
});

// Each is 60 Hz: 5200 x 2200 at 686.4 MHz, and 1650 x 750 at 74.25 MHz.
test.each([
  ['a larger preferred size', 0x03, 0, twentyByteTiming(68_640, 5120, 80, 2160, 40, PREFERRED), '5120x2160@60'],
  ['the same in type VII', 0x22, 0, twentyByteTiming(686_400, 5120, 80, 2160, 40, PREFERRED), '5120x2160@60'],
  ['a bit that means 4:2:0', 0x22, 2, twentyByteTiming(686_400, 5120, 80, 2160, 40, PREFERRED), '1920x1080@60'],
  ['a larger size that is not preferred', 0x03, 0, twentyByteTiming(68_640, 5120, 80, 2160, 40), '1920x1080@60'],
  ['a smaller preferred size', 0x03, 0, twentyByteTiming(7425, 1280, 370, 720, 30, PREFERRED), '1920x1080@60'],
])("DisplayID's desktop with %s", (_, tag, revision, timing, desktop) => {
  expect(imported(edid({ extensions: [displayId(tag, revision, timing)] })).desktop).toBe(desktop);
});

test.each([
  [0x12, 0x10, ['5120x2880, in 2 tiles of 2560x2880']],
  [0x28, 0x01, ['2560x5760']],
  [0x12, 0x00, []],
])('a tiled display with tag %i and counts %i is named by its whole size', (tag, counts, words) => {
  const topology = [0x82, counts, 0, 0, ...littleEndian(2559, 2), ...littleEndian(2879, 2), ...Array(14).fill(0)];
  const { warnings } = imported(edid({ extensions: [displayId(tag, 0, topology)] }));
  expect(warnings).toEqual(words.map((each) => expect.stringContaining(each)));
});
