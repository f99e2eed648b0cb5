import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cvtSignal, whyNoSignal } from '../../src/targets/cvt.ts';
import { FULL } from '../support/needs.ts';
import { timing } from './drafts.ts';
import { withoutEdidDecode } from './edid/edid-decode.ts';

it.each([
  ['2556x1178@120', 394_451],
  ['1366x768@60', 68_540],
  ['3840x2160@120', 1_075_804],
])('%s has a clock of %i kHz', (mode, khz) => {
  expect(cvtSignal(timing(mode)).pixelClockKhz).toBe(khz);
});

it.skipIf(withoutEdidDecode)("gives edid-decode's clock and porches for any mode", () => {
  const side = fc.integer({ min: 200, max: 8192 });
  const property = fc.property(
    side,
    side,
    fc.constantFrom(24, 30, 59.94, 60, 90, 120, 144, 165, 240, 500),
    (w, h, hz) => {
      const printed = execFileSync('edid-decode', ['--cvt', `w=${w},h=${h},fps=${hz},rb=2`], { encoding: 'utf8' });
      const { pixelClockKhz, across, down } = cvtSignal(timing(`${w}x${h}@${hz}`));
      // Its floating point can fall just short of a whole kilohertz.
      expect([0, 1]).toContain(pixelClockKhz - Math.round(/([\d.]+) MHz/.exec(printed)[1] * 1000));
      const porches = [...printed.matchAll(/[HV](?:front|sync|back) +(\d+)/g)].map(([, figure]) => Number(figure));
      expect([across, down].flatMap(({ frontPorch, sync, backPorch }) => [frontPorch, sync, backPorch])).toEqual(
        porches,
      );
    },
  );
  fc.assert(property, { seed: 13, numRuns: FULL ? 100 : 10 });
});

it.each([
  ['640x480@2200', /460 microseconds/],
  ['65500x480@1', /65535 pixels/],
  ['4294967295x4294967295@60', /65535 pixels/],
  ['7680x4320@60', /clock ends at 1000 MHz/],
  ['16x16@60', /steps of 10 kHz cannot come within 0.05 Hz/],
  ['16x16@0.01', /steps of 10 kHz/],
])('%s has no signal', (mode, cause) => {
  expect(whyNoSignal(timing(mode), { stepKhz: 10, maxKhz: 1_000_000 })).toMatch(cause);
});
