import { expect, test } from 'vitest';
import { desktopModeOf } from '../../src/host/desktop-mode.ts';
import { modeOf } from '../../src/host/mode-desc.ts';
import { desc, fakeOutput, settings } from './fake-host.ts';

const LIST = [desc(1920, 1080, 50), desc(1920, 1080, [60000, 1001]), desc(1920, 1080, [143963, 1000])];

function desktop(output, list = LIST) {
  return desktopModeOf(fakeOutput(list, output), list.map(modeOf));
}

test("the rate is the signal's exact one, not the settings' whole number", () => {
  const refreshRate = { numerator: 148352000, denominator: 2475000 };
  const signal = () => ({ refreshRate, scanlineOrdering: 1 });
  expect(desktop({ settings: settings(1920, 1080, 59), signal }).refreshRate).toEqual(refreshRate);
});

test.each([
  [59, 60000, 1001],
  [144, 143963, 1000],
  [75, 75, 1],
  [1, 60000, 1001],
  [0, 60000, 1001],
])('with no rate in the signal, a setting of %i Hz stands for %i/%i', (hertz, numerator, denominator) => {
  for (const signal of [undefined, { refreshRate: { numerator: 0, denominator: 0 }, scanlineOrdering: 0 }]) {
    const mode = desktop({ settings: settings(1920, 1080, hertz), signal: () => signal });
    expect(mode.refreshRate).toEqual({ numerator, denominator });
  }
});

test("with a dynamic refresh rate, the rate is the mode's and not the signal's", () => {
  const signal = () => ({ refreshRate: { numerator: 120, denominator: 2 }, scanlineOrdering: 1 });
  expect(desktop({ settings: settings(1920, 1080, 144), signal }).refreshRate).toEqual({
    numerator: 143963,
    denominator: 1000,
  });
});

test('a default rate at an unlisted size is 60 Hz', () => {
  expect(desktop({ settings: settings(800, 600, 1) }).refreshRate).toEqual({ numerator: 60, denominator: 1 });
});

test('a turned display takes the orientation of its mode list', () => {
  const turned = { settings: settings(1080, 1920, 59, { sideways: true }) };
  expect(desktop(turned)).toMatchObject({ width: 1920, height: 1080, refreshRate: { numerator: 60000 } });
  expect(desktop(turned, [...LIST, desc(1080, 1920, 59)])).toMatchObject({ width: 1080, height: 1920 });
});

test('an upright portrait display keeps its size', () => {
  expect(desktop({ settings: settings(1080, 1920, 60) })).toMatchObject({ width: 1080, height: 1920 });
});

test("the field order is the signal's, or upper field first where only the settings tell of interlacing", () => {
  const interlaced = settings(1920, 1080, 50, { interlaced: true });
  const signal = () => ({ refreshRate: { numerator: 50, denominator: 1 }, scanlineOrdering: 3 });
  expect(desktop({ settings: interlaced, signal }).scanlineOrdering).toMatch(/LOWER_FIELD_FIRST$/);
  expect(desktop({ settings: interlaced }).scanlineOrdering).toMatch(/UPPER_FIELD_FIRST$/);
});

test.each([
  [{}, 'UNSPECIFIED'],
  [{ centered: true }, 'CENTERED'],
  [{ stretched: true }, 'STRETCHED'],
])('settings of %j give the scaling %s', (rest, scaling) => {
  expect(desktop({ settings: settings(1920, 1080, 50, rest) }).scaling).toBe(`DXGI_MODE_SCALING_${scaling}`);
});

test('settings with no size mean that the output is not part of the desktop', () => {
  expect(desktop({ settings: settings(0, 0, 0) })).toBeUndefined();
});
