import { expect, test } from 'vitest';
import { imported, modeText, refusal } from '../imports.ts';
import { XRANDR, XRANDR_VERBOSE } from '../small-files.ts';

const ORPHAN = `  3840x2160 (0xa0) 594.000MHz +HSync -VSync
        h: width  3840 start 4016 end 4104 total 4400 skew    0 clock 135.00KHz
        v: height 2160 start 2168 end 2178 total 2250           clock  60.00Hz`;

test('each connected output has its name, its modes, and the desktop mode that a star marks', () => {
  const { source, outputs, warnings } = imported(`me@host:~$ xrandr\n${XRANDR}me@host:~$`);
  expect([source, warnings]).toEqual(['xrandr', []]);
  expect(outputs).toMatchObject([
    { name: 'DP-1', desktopMode: undefined, primary: false },
    { name: 'HDMI-1', primary: true },
  ]);
  expect(outputs[1].modes.map(modeText)).toEqual(['1920x1080i@50', '1920x1080@2997/50', '1920x1080@60']);
  expect(modeText(outputs[1].desktopMode)).toBe('1920x1080@2997/50');
});

test('the primary output need not be the first on the desktop', () => {
  const { outputs } = imported(XRANDR.replace('60.00 +\n', '60.00*+\n'));
  expect(outputs.map(({ primary }) => primary)).toEqual([false, true]);
});

test('a paste that lost its indentation reads the same', () => {
  expect(imported(XRANDR.replace(/^ +/gm, '')).document).toEqual(imported(XRANDR).document);
});

test('verbose rates come from the clock and totals; DoubleScan modes and properties are left out', () => {
  // 173 MHz over 2576 x 1120.
  const desktop = '1920x1080@540625/9016';
  const expected = { source: 'xrandr', modes: [desktop, '1920x1080i@60'], desktop, warnings: [] };
  expect(imported(XRANDR_VERBOSE)).toMatchObject(expected);
});

test('a verbose mode with a rounded clock takes the printed rate', () => {
  expect(imported(XRANDR_VERBOSE.replace('173.000MHz', '173.0MHz')).desktop).toBe('1920x1080@1499/25');
});

test.each([
  ['left', '1080x1920@60'],
  ['right', '1080x1920@60'],
  ['inverted', '1920x1080@60'],
])('an output turned %s has the mode %s', (rotation, mode) => {
  const file = `DP-1 connected 1080x1920+0+0 ${rotation} (normal left inverted right)\n   1920x1080  60.00*`;
  expect(imported(file)).toMatchObject({ modes: [mode], desktop: mode });
});

test.each([
  ['a plain list', `DP-1 connected\n   1280x720  60.00\n${ORPHAN}`],
  ['a disconnected output', `${XRANDR_VERBOSE}DP-2 disconnected (normal)\n${ORPHAN}`],
])('modes printed after %s belong to no output', (_, file) => {
  expect(imported(file).outputs.flatMap(({ modes }) => modes.map(modeText))).not.toContain('3840x2160@60');
});

test('a mode whose name holds no size is named in a warning', () => {
  expect(imported('DP-1 connected\n   1280x720  60.00\n   custom  75.00')).toMatchObject({
    modes: ['1280x720@60'],
    warnings: [expect.stringContaining('Line 3: "custom"')],
  });
});

test('outputs beyond the 64th are left out, with a warning', () => {
  const { outputs, warnings } = imported('DP connected\n 1280x720 60.00\n'.repeat(65));
  expect([outputs.length, warnings]).toEqual([64, [expect.stringContaining('first 64')]]);
});

test('a listing with no connected output is refused', () => {
  expect(refusal(XRANDR.replaceAll(' connected', ' disconnected')).reason).toBe('no-modes');
});
