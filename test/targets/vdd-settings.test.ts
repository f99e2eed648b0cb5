import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { timingText } from '../../src/streaming/advice/rules.ts';
import { fresh, imported, merged } from './advised.ts';

const SAMPLE = readFileSync('examples/files/vdd_settings.xml', 'utf8');
const element = (width, height, rate) =>
  `<resolution><width>${width}</width><height>${height}</height>${rate ? `<refresh_rate>${rate}</refresh_rate>` : ''}</resolution>`;
const settings = (resolutions, rates = []) =>
  `<vdd_settings>${rates.map((rate) => `<g_refresh_rate>${rate}</g_refresh_rate>`).join('')}${resolutions}</vdd_settings>`;
const merge = (file, clients, options) => merged(file, 'vdd-settings', clients, options);

it('appends after the last <resolution>, laid out like it', () => {
  const added = `        <resolution>
            <width>2556</width>
            <height>1178</height>
            <refresh_rate>120</refresh_rate>
        </resolution>
`;
  expect(merge(SAMPLE, ['iphone-15-pro']).text).toBe(SAMPLE.replace('    </resolutions>', `${added}$&`));
});

it('passes over elements in comments, and leaves a comment on the line that it is about', () => {
  const lines = [element(1920, 1080, 60), ' <!-- TV -->', `\n\t<!-- ${element(800, 600, 60)} -->\n`];
  const { text } = merge(settings(`\n\t${lines.join('')}`), ['1280x800@90']);
  expect(text).toBe(settings(`\n\t${lines[0]}${lines[1]}\n\t${element(1280, 800, 90)}${lines[2]}`));
});

it.each(['<resolutions>\n</resolutions>', '<resolutions/>', ''])('fills a file that has only %j', (inside) => {
  expect(timingText(imported(merge(settings(inside), ['1280x800@90']).file).desktop)).toBe('1280x800@90');
});

it('counts the global rates that come with a new size', () => {
  const { added, clients } = merge(SAMPLE, ['2556x1178@60*2', '2556x1178@90', '2556x1178@120']);
  expect(added).toHaveLength(1);
  expect(clients.map(({ after }) => after.exact)).toEqual([true, true, true]);
});

it('keeps the preferred mode of a file that has only global rates', () => {
  const { file } = merge(settings(element(2560, 1440) + element(1920, 1080), [60]), ['1280x800@90']);
  expect(timingText(imported(file).desktop)).toBe('1920x1080@60');
});

it('stays below 90 entries by default, where a new size costs seven', () => {
  // 7 entries and 11 x 7 more make 84. A twelfth size would make 91.
  const file = settings(element(1920, 1080, 60), [60, 90, 120, 144, 165, 240]);
  const clients = Array.from({ length: 13 }, (_, n) => `${1000 + 200 * n}x1000@60`);
  const { add, warnings } = merge(file, clients);
  expect(add).toHaveLength(11);
  expect(warnings).toEqual([expect.stringMatching(/^Left out, as .* 90 entries.*: \d+x1000@60, \d+x1000@60\.$/)]);

  const budgeted = merge(file, clients, { maxNewModes: 12 });
  expect(budgeted.add).toHaveLength(12);
  expect(budgeted.warnings).toEqual([expect.stringContaining('91 entries')]);
});

it.each([
  ['2560x1440@59.94', [], 'would overflow and report a wrong rate: 2560x1440@59.94.'],
  ['7680x4320@240', [], 'would overflow and report a wrong rate: 7680x4320@240.'],
  ['7680x4320@60', [240], 'would overflow at a global rate: 7680x4320@60.'],
  ['1280x800@60000/1001', [], 'the four that the driver holds: 1280x800@59.94.'],
])('leaves out %s under the global rates %j, and says why', (client, rates, warning) => {
  const file = settings(element(1920, 1080, 60), rates);
  expect(merge(file, [client])).toMatchObject({ add: [], text: file, warnings: [expect.stringContaining(warning)] });
});

it('writes 59.94 Hz up to 1,193 lines, and leaves it out of a fresh file above', () => {
  const { text, warnings } = fresh(['1920x1193@59.94', '1920x1194@59.94'], 'vdd-settings', [], { maxNewModes: 0 });
  expect(text.match(/(?<=<(height|refresh_rate)>)[^<]+/g)).toEqual(['1193', '59.94']);
  expect(warnings).toEqual([expect.stringContaining('1920x1194@59.94')]);
});
