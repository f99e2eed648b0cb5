import { describe, expect, test } from 'vitest';
import { DRIVER_SIZES, DRIVERS } from '../../../src/sources/edid/driver-sizes.ts';
import { imported } from '../imports.ts';
import { sharedFile, withoutSharedData } from '../shared-data.ts';
import { XRANDR } from '../small-files.ts';
import { cta, ctaData, edid } from './build-edid.ts';

test('a driver adds sizes up to the native one, at its progressive rates, and says that they are an estimate', () => {
  // VIC 31 is 1920x1080 at 50 Hz, and VIC 46 is interlaced at 120 Hz.
  const monitor = edid({ extensions: [cta([ctaData(2, [31, 46])])] });
  const { modes, desktop, warnings } = imported(monitor, { id: 'host', driver: 'intel' });
  expect(modes.filter((mode) => mode.startsWith('1600x'))).toEqual(['1600x900@50', '1600x900@60']);
  expect(modes).toEqual(expect.arrayContaining(imported(monitor).modes));
  expect([desktop, warnings]).toEqual(['1920x1080@60', [expect.stringContaining('estimate')]]);
});

test('a driver changes no other kind of file, and says so', () => {
  const { document, warnings } = imported(XRANDR, { id: 'host', driver: 'nvidia' });
  expect([document, warnings]).toEqual([imported(XRANDR).document, [expect.stringContaining('is ignored')]]);
});

describe.skipIf(withoutSharedData)('against the lists of real Windows hosts', () => {
  const sides = (size) => size.split('x').map(Number);
  const area = (size) => sides(size)[0] * sides(size)[1];
  const fits = (size, native) => sides(size).every((side, axis) => side <= sides(native)[axis]);
  const hostsOf = (driver) =>
    JSON.parse(sharedFile('windows-lists.json'))
      .filter(({ gpu }) => gpu.toLowerCase().startsWith(driver))
      .map(({ sizes, edidHex }) => ({ sizes: Object.keys(sizes), edidHex }))
      .map((host) => ({ ...host, native: host.sizes.reduce((a, b) => (area(b) > area(a) ? b : a)) }));
  const tableOf = (hosts) =>
    [...new Set(hosts.flatMap(({ sizes }) => sizes))].filter(
      (size) =>
        2 * hosts.filter(({ sizes }) => sizes.includes(size)).length >=
        hosts.filter(({ native }) => fits(size, native)).length,
    );
  const sizesOf = (hex, driver) => imported(hex, { id: 'host', driver }).modes.map((mode) => mode.split(/[i@]/)[0]);

  test.each(DRIVERS)("%s's table has the sizes of at least half of the hosts that could hold them", (driver) => {
    expect(new Set(DRIVER_SIZES[driver].split(/\s+/))).toEqual(new Set(tableOf(hostsOf(driver))));
  });

  test("an NVIDIA host's EDID gives 90% of its sizes, and 80% of ours are right", () => {
    const { sizes, edidHex } = hostsOf('nvidia').find((host) => host.edidHex);
    const ours = new Set(sizesOf(edidHex, 'nvidia'));
    const right = sizes.filter((size) => ours.has(size)).length;
    expect(right / sizes.length).toBeGreaterThanOrEqual(0.9);
    expect(right / ours.size).toBeGreaterThanOrEqual(0.8);
  });

  test("a GTX 1070, which no table was made from, has the manual's figures", () => {
    const { modes } = JSON.parse(sharedFile('windows-gtx1070.json'));
    const sizes = new Set(modes.map(({ width, height }) => `${width}x${height}`));
    // That host's native size, and no other mode.
    const ours = new Set(sizesOf(edid(), 'nvidia'));
    expect([[...ours].filter((size) => sizes.has(size)).length, sizes.size, ours.size]).toEqual([19, 20, 20]);
  });

  test.each([
    ['nvidia', { right: 37, windows: 42, ours: 41 }],
    ['amd', { right: 29, windows: 48, ours: 63 }],
    ['intel', { right: 79, windows: 82, ours: 84 }],
  ])("with each %s host left out of the table, the sums are the manual's", (driver, expected) => {
    const hosts = hostsOf(driver);
    const sums = { right: 0, windows: 0, ours: 0 };
    for (const host of hosts) {
      const added = tableOf(hosts.filter((other) => other !== host)).filter((size) => fits(size, host.native));
      const ours = new Set([...added, ...(host.edidHex ? sizesOf(host.edidHex) : [host.native])]);
      sums.right += host.sizes.filter((size) => ours.has(size)).length;
      sums.windows += host.sizes.length;
      sums.ours += ours.size;
    }
    expect(sums).toEqual(expected);
  });
});
