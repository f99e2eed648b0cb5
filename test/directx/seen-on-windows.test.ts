/**
 * What real Windows answered to FindClosestMatchingMode, from public commits, logs and reports. Where a source leaves
 * out the rest of the list or the desktop, they are assumed.
 */
import { expect, it } from 'vitest';
import { closestMatch } from '../../src/streaming/closest-match.ts';
import { display, request } from '../support/modes.ts';

const RGBA = 'R8G8B8A8_UNORM';

function answer(modes, desktop, text, options = {}) {
  const output = display(modes, { desktop: `${desktop} ${RGBA}`, formats: [RGBA, `${RGBA}_SRGB`] });
  return closestMatch(output, request(`${RGBA} ${text}`), options).mode;
}

// Wine's commit 8776111bc4a, and the assertion of test_find_closest_matching_mode that it left strict.
it.each([
  ['2559x1079', 1920, 1440],
  ['2561x1081', 1920, 1440],
  ['2560x1080', 2560, 1080],
  ['1920x1440', 1920, 1440],
])('gives %s the size %ix%i, of two with as many pixels', (asked, width, height) => {
  const modes = ['1920x1080@60', '1920x1440@60', '2560x1080@60', '2560x1440@60'];
  expect(answer(modes, '2560x1440@60', asked)).toMatchObject({ width, height });
});

// Wine's commit ab59ed1a4cc. The list is another host's, from stackoverflow.com/q/29093725.
it.each(['centered', 'stretched'])('gives a %s mode, though the asked size has none', (scaling) => {
  const scaled = [56, 60, 72, 75].flatMap((hz) => ['', 'centered', 'stretched'].map((how) => `720x480@${hz} ${how}`));
  const modes = ['640x480@60', '640x480@72', '640x480@75', ...scaled];
  expect(answer(modes, '1920x1080@60', `640x480 ${scaling}`).scaling).toBe(
    `DXGI_MODE_SCALING_${scaling.toUpperCase()}`,
  );
});

// VMLabDev/vmlab-win3d, docs/evidence/d3d11-apps/dxut-enum-x64-hw.txt.
it('gives a device the asked sRGB format, and the rate as it is listed', () => {
  const rate = '@148500000/2475000';
  const modes = ['640x480', '800x600'].flatMap((size) => [size + rate, `${size}${rate} centered`]);
  expect(answer(modes, `1280x800${rate}`, `640x480 ${RGBA}_SRGB`, { device: 'D3D_FEATURE_LEVEL_11_0' })).toMatchObject({
    width: 640,
    height: 480,
    refreshRate: { numerator: 148_500_000, denominator: 2_475_000 },
    format: `DXGI_FORMAT_${RGBA}_SRGB`,
  });
});

// libsdl-org/SDL 10185, with SDL's commit 00ab330207.
it('gives 143.963 Hz for 144', () => {
  const modes = ['2560x1440@60', '2560x1440@120', '2560x1440@143963/1000'];
  const { refreshRate } = answer(modes, '2560x1440@143963/1000', '2560x1440@144');
  expect(refreshRate).toEqual({ numerator: 143_963, denominator: 1000 });
});
