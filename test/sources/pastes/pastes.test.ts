import { describe, expect, test } from 'vitest';
import { FULL } from '../../support/needs.ts';
import { imported } from '../imports.ts';
import { LISTINGS } from '../linux/wayland/listings.ts';
import * as files from '../small-files.ts';

const LISTS = [
  ['xrandr', files.XRANDR],
  ['xrandr --verbose', files.XRANDR_VERBOSE],
  ['option.txt', files.IDD_OPTIONS],
  ['vdd_settings.xml', files.VDD_SETTINGS],
  ...LISTINGS.map(({ name, text }) => [name, text]),
];
const hex = files.EDID.toString('hex');
const OTHERS = [
  ['a hex EDID', hex.replace(/../g, '$& ').replace(/.{48}/g, '$&\n')],
  ['an EDID table', hex.replace(/.{32}/g, (row, at) => `${(at / 2).toString(16).padStart(8, '0')}: ${row}\n`)],
  ['a base64 EDID', files.EDID.toString('base64').replace(/.{76}/g, '$&\n')],
  ['a profile', JSON.stringify({ ...JSON.parse(files.PROFILE), id: undefined }, null, 2)],
];

const prefixed = (prefix) => (text) => text.replace(/^/gm, (_, at) => prefix.replace('%', at));
const PASTES = Object.entries({
  'a fence': (text) => `I ran \`this\`:\n\`\`\`console\n${text}\n\`\`\`\nAny idea?`,
  'a fence on its first and last lines': (text) => `\`\`\`${text}\`\`\``,
  'a fence of tildes': (text) => `~~~text\n${text}\n~~~\nAny idea?`,
  backticks: (text) => `\`${text}\``,
  'backticks on each line': (text) => text.replace(/.+/g, '`$&`'),
  "a forum's tags": (text) => `[code]${text}[/code]`,
  'Markdown escapes': (text) => text.replace(/[*_+[\]#<>-]/g, '\\$&'),
  'a quote': (text) => `Kim wrote:\n${prefixed('> ')(text)}\nThanks`,
  'a fence in a nested quote': (text) => prefixed('> > ')(`\`\`\`\n${text}\n\`\`\``),
  "a container's log": (text) => `$ docker compose logs\n${prefixed('sunshine-1  | 2025-03-01T10:00:00.%Z ')(text)}`,
  "a pod's log": prefixed('[pod/stream-0/x11] '),
  'the journal': prefixed('Mar 01 10:00:00 host start.sh[%]: '),
  'some other prefix': prefixed('// '),
});

describe.each([...LISTS, ...OTHERS])('%s', (_, text) => {
  test('gives the same profile however it is pasted', () => {
    const { document } = imported(text);
    for (const [form, paste] of PASTES) expect(imported(paste(text.trimEnd())).document, form).toEqual(document);
  });
});

describe.each(LISTS)('%s', (_, text) => {
  test('is taken when it is the last of two, with a warning', () => {
    const { document, warnings } = imported(`Before:\n${text.replace(/1920|2560/g, '1600')}\nAfter:\n${text}`);
    expect(document).toEqual(imported(text).document);
    expect(warnings).toContainEqual(expect.stringContaining('Only the last'));
  });

  test.each(['3440x1440 100.00', '3440x1440 @ 100.000 Hz', '3440x1440 px, 100.000000 Hz', '3440, 1440, 100'])(
    'gets no mode from %j after its fence, and names that line',
    (wish) => {
      const { document, warnings } = imported(`\`\`\`\n${text}\`\`\`\nI want:\n\n   ${wish}`);
      expect(document).toEqual(imported(text).document);
      expect(warnings.at(-1)).toContain(`Line ${text.split('\n').length + 4} is ignored: "${wish}"`);
    },
  );
});

const LONG_XRANDR = files.XRANDR.replace('59.94*', `50.00${'   119.88    23.98   100.00 +'.repeat(3)}  59.94*+  24.00`);

describe.each([['xrandr', LONG_XRANDR], ...LISTS.filter(([name]) => /hyprctl|kscreen|verbose/.test(name))])(
  '%s',
  (_, text) => {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: the code starts with ESC.
    const shown = text.replace(/\x1b\[[\d;]*m/g, '').replaceAll('\t', '        ');
    const lines = shown.includes('": ') ? JSON.stringify(JSON.parse(shown)) : shown;

    test('gives the same profile when a terminal wraps it, inside words or between them', () => {
      const { document } = imported(text);
      for (let columns = 80; columns < 100; columns += FULL ? 1 : 7) {
        const hard = lines.replace(new RegExp(`.{${columns}}(?=.)`, 'g'), '$&\n');
        const soft = lines.replace(new RegExp(`(?=.{${columns}}.)(.{1,${columns}}) `, 'g'), '$1\n');
        expect(imported(hard).document, hard).toEqual(document);
        expect(imported(soft).document, soft).toEqual(document);
      }
    });
  },
);

test.each(['1920x1080 144.00', '1920x1080 60.00 144.00', '1920x1080 144', 'Please add 2556x1179@120', '- 2556×1179'])(
  'the prose %j under a listing gives no mode, and is named',
  (wish) => {
    const file = 'DP-1 connected\n   1920x1080  60.00\nWhat I lack:\n';
    expect(imported(file + wish)).toMatchObject({ modes: ['1920x1080@60'], warnings: [expect.stringContaining(wish)] });
  },
);

test('prose about a mode that the profile has gives no warning', () => {
  expect(imported(`${files.XRANDR}It runs 1920x1080@60 on a 527x296 mm panel.`).warnings).toEqual([]);
});

describe.each([
  ['xrandr', 'DP-1 connected\n   800x600  60.00\n', '2560x1440 120.00'],
  ['wlr-randr', 'DP-1 "A"\n  Enabled: yes\n  Modes:\n    800x600 px, 60 Hz\n', '2560x1440 px, 120 Hz'],
  ['swaymsg', "Output DP-1 'A'\n  Available modes:\n    800x600 @ 60 Hz\n", '2560x1440 @ 120 Hz'],
  ['hyprctl', 'Monitor DP-1 (ID 0):\n\t800x600@60 at 0x0\n\tavailableModes: 800x600@60Hz\n', '2560x1440@120.00Hz'],
  ['kscreen-doctor', 'Output: 1 DP-1\n\tModes: 1:800x600@60*\n\tScale: 1\n', '2:2560x1440@120'],
])('with no fence after the listing of %s', (tool, file, mode) => {
  test('a sentence that starts with a mode gives none, and is named', () => {
    expect(imported(`${file}\n${mode} is what I lack`)).toMatchObject({
      modes: ['800x600@60'],
      warnings: [expect.stringContaining(`"${mode} is what I lack"`)],
    });
  });

  if (/hyprctl|kscreen/.test(tool)) return;

  test('an indented mode after other text counts, and the text is named', () => {
    expect(imported(`${file}My other screen:\n    ${mode}`)).toMatchObject({
      modes: ['800x600@60', '2560x1440@120'],
      warnings: [expect.stringContaining('"My other screen:"')],
    });
  });

  test('"..." does not end the list, even if the indentation is lost', () => {
    const flat = `${file}...\n${mode}`.replace(/^ +/gm, '');
    expect(imported(flat)).toMatchObject({ modes: ['800x600@60', '2560x1440@120'], warnings: [] });
  });
});

test('a mode that is left out of one output is named though another output has it', () => {
  const file = 'DP-1 connected\n   1920x1080  60.00\nDP-2 connected\n   800x600  60.00\nand\n1920x1080  60.00';
  expect(imported(file).warnings).toEqual([expect.stringContaining('Line 6 is ignored')]);
});
