import { expect, test } from 'vitest';
import { imported, refusal } from '../imports.ts';
import { resolution, VDD_SETTINGS, vddSettings } from '../small-files.ts';

const withFullHd = (body) => vddSettings(resolution(1920, 1080, 60) + body);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1)).join('');

test('each size has its own rates and the global ones, and the first mode is the desktop', () => {
  expect(imported(VDD_SETTINGS)).toMatchObject({
    source: 'vdd-settings',
    modes: ['1280x720@30', '1280x720@120', '2560x1080@2997/50', '2560x1080@120'],
    desktop: '2560x1080@2997/50',
    warnings: [],
  });
});

test('a size with no rate of its own has the global ones', () => {
  expect(imported(vddSettings(`${resolution(800, 600)}<g_refresh_rate>90</g_refresh_rate>`)).modes).toEqual([
    '800x600@90',
  ]);
});

test.each([
  ['2', 2, 0],
  ['0', 1, 0],
  ['many', 1, 1],
  ['1000', 64, 1],
])('a count of %s gives %i outputs', (count, length, warningCount) => {
  const { outputs, warnings } = imported(withFullHd(`<count>${count}</count>`));
  expect(outputs.map(({ modes }) => modes.length)).toEqual(Array(length).fill(1));
  expect(warnings).toHaveLength(warningCount);
});

test.each([
  ['NVIDIA L4', 'NVIDIA L4'],
  ['R&amp;D', 'R&D'],
  ['default', undefined],
])('the friendly name %s describes the adapter as %s', (name, description) => {
  const { document } = imported(withFullHd(`<friendlyname>${name}</friendlyname>`));
  expect(document.adapters[0].description).toBe(description);
});

test('HDR formats are offered whatever HDRPlus says', () => {
  expect(imported(withFullHd('<HDRPlus>false</HDRPlus>')).output.formats).toContain('DXGI_FORMAT_R16G16B16A16_FLOAT');
});

test('comments and elements with similar names add no mode', () => {
  const others = '<fallback_width>640</fallback_width><min_refresh_rate>24</min_refresh_rate><enabled>true</enabled>';
  const file = withFullHd(`${others}<!-- ${resolution(800, 600, 60)} --><refresh_rate>90</refresh_rate>`);
  expect(imported(file)).toMatchObject({ modes: ['1920x1080@60', '1920x1080@90'], warnings: [] });
});

test.each([
  ['a global rate with decimals', '<g_refresh_rate>60.5</g_refresh_rate>', 'cuts the global rate "60.5" to 60'],
  ['a rate that is no number', '<refresh_rate>59,94</refresh_rate>', 'Line 4: <refresh_rate> "59,94" is ignored'],
  ['automatic resolutions', '<auto_resolutions><enabled>true</enabled></auto_resolutions>', 'another file'],
  ['a bare ampersand', '<note>this & that</note>', 'not well-formed'],
])('%s gives a warning', (_, body, words) => {
  expect(imported(withFullHd(body))).toMatchObject({
    modes: ['1920x1080@60'],
    warnings: [expect.stringContaining(words)],
  });
});

test('the rates of a bad size do not go to the size before it', () => {
  expect(imported(withFullHd(resolution('wide', 720, 30))).modes).toEqual(['1920x1080@60']);
});

test('90 modes give a warning, and 89 none', () => {
  const warningsAt = (count) => imported(vddSettings(times(count, (n) => resolution(800, 600, n)))).warnings;
  expect(warningsAt(89)).toEqual([]);
  expect(warningsAt(90)).toEqual([expect.stringContaining('90 modes')]);
});

test.each([
  ['an internal', '"expanded"'],
  ['an external', `SYSTEM "${import.meta.url}"`],
])('%s entity is never expanded', (_, declaration) => {
  const body = `<friendlyname>&gpu;</friendlyname>${resolution(800, 600, 60)}`;
  const file = `<!DOCTYPE vdd_settings [<!ENTITY gpu ${declaration}>]><vdd_settings>${body}</vdd_settings>`;
  const { document, warnings } = imported(file);
  expect(document.adapters[0].description).toBe('&gpu;');
  expect(warnings[0]).toContain('not expanded');
});

test.each([
  ['no mode', vddSettings('<count>1</count>'), 'no-modes', 'no usable mode'],
  ['a missing end', VDD_SETTINGS.slice(0, -40), 'unreadable-file', 'cut short'],
  ['endless nesting', withFullHd('<a>'.repeat(100)), 'unreadable-file', 'levels deep'],
  ['endless attributes', withFullHd(`<a ${times(100, (n) => `a${n}="" `)}/>`), 'unreadable-file', 'attributes'],
  ['endless faults', withFullHd('&x;'.repeat(200)), 'unreadable-file', 'faults'],
])('a file with %s is refused', (_, file, reason, words) => {
  expect(refusal(file)).toEqual({ reason, detail: expect.stringContaining(words) });
});

test('with only global rates the smallest size is the desktop, at the first rate', () => {
  const rates = '<g_refresh_rate>90</g_refresh_rate><g_refresh_rate>60</g_refresh_rate>';
  const file = vddSettings(rates + resolution(1920, 1080) + resolution(1280, 800) + resolution(1280, 720));
  expect(imported(file).desktop).toBe('1280x720@90');
});

test('repeats count toward the 90 modes, as they do in the driver', () => {
  const file = vddSettings(`${times(45, (n) => resolution(800, 600 + n, 60))}<g_refresh_rate>60</g_refresh_rate>`);
  expect(imported(file).warnings).toEqual([expect.stringContaining('90 modes')]);
});

test('<Width> and <Height> are unknown to the driver, so their rate goes to the size before, with warnings', () => {
  const capitals = resolution(2560, 1440, 120).replaceAll('width', 'Width').replaceAll('height', 'Height');
  const { modes, warnings } = imported(withFullHd(capitals));
  expect(modes).toEqual(['1920x1080@60', '1920x1080@120']);
  expect(warnings.join()).toMatch(/<Width> "2560" is ignored.*<Height> "1440".*gives "120" Hz to 1920x1080/);
});

test.each([
  ['a size with no rate', `\n${resolution(2560, 1440)}`, '2560'],
  ['a misspelt rate', '<RefreshRate>120</RefreshRate>', '<RefreshRate> "120"'],
  ['a size in attributes', '<resolution width="2560" height="1440"/>', '<resolution>'],
])('%s gives no mode, and is named', (_, body, words) => {
  expect(imported(withFullHd(body))).toMatchObject({
    modes: ['1920x1080@60'],
    warnings: [expect.stringContaining(words)],
  });
});

test("a mode that overflows the driver's arithmetic is kept, with a warning", () => {
  expect(imported(vddSettings(resolution(2560, 1440, 59.94, 60)))).toMatchObject({
    modes: ['2560x1440@2997/50', '2560x1440@60'],
    warnings: [expect.stringMatching(/2560x1440 at 59.94 Hz.*18.7 Hz/)],
  });
});

test.each([
  ['above', (prose, file) => `${prose}\n\`\`\`xml\n${file}\`\`\``],
  ['below', (prose, file) => file + prose],
])('settings that prose quotes %s the file give no mode, and are named', (_, paste) => {
  expect(imported(paste('I tried <g_refresh_rate>144</g_refresh_rate> too.', withFullHd('')))).toMatchObject({
    modes: ['1920x1080@60'],
    warnings: [expect.stringContaining('"<g_refresh_rate>144"')],
  });
});

test.each(['~~~~~~', '```', '<code>'])('%s in comments is no fence, and hides no setting', (mark) => {
  const comment = `<!--\n${mark}\n-->`;
  const file = vddSettings([resolution(800, 600, 60), '<count>2</count>', resolution(640, 480, 60)].join(comment));
  expect(imported(file)).toMatchObject({ outputs: { length: 2 }, modes: { length: 2 }, warnings: [] });
});
