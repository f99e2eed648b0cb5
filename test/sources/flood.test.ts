import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/schema/limits.ts';
import { FULL } from '../support/needs.ts';
import { imported, refusal } from './imports.ts';
import { listing } from './linux/wayland/listings.ts';
import {
  IDD_OPTIONS,
  MODE_LIST,
  PARSEC,
  resolution,
  VDD_SETTINGS,
  vddSettings,
  XORG_LOG,
  XRANDR,
} from './small-files.ts';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

const filled = (start, unit) => start + unit.repeat((LIMITS.profileBytes - start.length) / unit.length);

function convertIn512(input) {
  const command = ['--max-old-space-size=512', CLI, 'convert', '-', '--id', 'host'];
  return spawnSync(process.execPath, command, { input, encoding: 'utf8' });
}

test.skipIf(!FULL)('a Wayland listing with millions of words is refused before it fills the heap', () => {
  expect(refusal(filled(listing("kscreen-doctor's old text"), '1 ')).detail).toContain('Send the listing alone');
});

test.each([
  ['xrandr', XRANDR],
  ['option.txt', IDD_OPTIONS],
])('%s may come with more than half a million numbers and fields', (_, file) => {
  expect(imported(`${file}# ${'1.1,'.repeat(300_000)}`).document).toEqual(imported(file).document);
});

test.skipIf(!FULL).each([
  ['lines', () => filled(XRANDR, '1\n')],
  ['rates', () => filled(`${XRANDR}   800x600`, ' 1.1')],
  ['outputs', () => XRANDR + Array.from({ length: 400_000 }, (_, n) => `${n} disconnected\n`).join('')],
  ['repeated modes', () => filled(IDD_OPTIONS, '1,1,1\n')],
])('a file that is full of %s is read within a heap of 512 MiB', (_, file) => {
  expect(convertIn512(file())).toMatchObject({ status: 0, stdout: expect.stringContaining('1920') });
});

test.skipIf(!FULL)('a file that is full of loose outputs is given up within that heap', () => {
  const refused = { status: 1, stderr: expect.stringContaining('over 32768 flaws') };
  expect(convertIn512(filled('', 'a\n1920x1080@1\n100x100@1\n'))).toMatchObject(refused);
});

// A search of the logical monitor for each of its monitors would take minutes.
test.skipIf(!FULL)("gdctl's tree is read though it is full of monitors that mirror each other", () => {
  const names = Array.from({ length: 100_000 }, (_, n) => `M${n}`);
  const monitors = names.map((name) => `Monitor ${name}\nModes (1)\n1x1@1\nis-current\n`).join('');
  const tree = `${listing("gdctl's text")}${monitors}Logical monitors:\nLogical monitor #1\n${names.join('\n')}`;
  expect(imported(tree).outputs).toHaveLength(LIMITS.outputs);
});

test.skipIf(!FULL)('vdd_settings.xml is refused if its sizes times its global rates are a flood', () => {
  const settings = Array.from({ length: 2000 }, (_, n) => `${resolution(n, n)}<g_refresh_rate>${n}</g_refresh_rate>`);
  expect(refusal(vddSettings(settings.join('')))).toEqual({
    reason: 'invalid-profile',
    detail: expect.stringContaining('more than 32768 modes'),
  });
});

// A pattern whose time grew with the square would take hours on these.
test.skipIf(!FULL).each([' ', '\n', '1', '`a ', '**a ', '> \n', '[', 'MHz', '<!--'])(
  'a listing is read with %j after it up to the size limit',
  (unit) => {
    expect(imported(filled(`\`\`\`\n${XRANDR}\`\`\`\n`, unit)).outputs).toHaveLength(2);
  },
);

test.skipIf(!FULL).each(['m', ')', ')1x1', 'mm1x1'])(
  "a listing is read with %j after an output's heading up to the size limit",
  (unit) => {
    const heading = 'DP-1 connected 800x600+0+0 (normal) 10mm x 10mm';
    expect(imported(`${filled(heading, unit).slice(0, -100)}\n   800x600  60.00*+`).modes).toEqual(['800x600@60']);
  },
);

describe.skipIf(!FULL).each([
  ['a list of modes', `${MODE_LIST}640x480@60`, 'mode-list'],
  ['an Xorg log', `${XORG_LOG}Modeline "a"x1 `, 'mode-list'],
  ['a Parsec export', `${PARSEC}HKLM\\SOFTWARE\\Parsec`, 'parsec'],
])('%s', (_, file, source) => {
  test.each([' ', '\n', '1', '(', 'a_', 'Modeline "'])('is read with %j up to the size limit', (unit) => {
    expect(imported(filled(file, unit)).source).toBe(source);
  });
});

test.skipIf(!FULL).each([' ', '\n', '"denominator": 1,', 'Changing display modes to:'])(
  'a Sunshine log is refused with %j up to the size limit',
  (unit) => expect(refusal(filled('Changing display modes to:', unit)).reason).toBe('not-a-mode-list'),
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
