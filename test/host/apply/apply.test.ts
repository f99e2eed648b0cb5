/** The rules of apply and restore, on a simulated system. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { apply } from '../../../src/host/apply/apply.ts';
import { restore } from '../../../src/host/apply/restore.ts';
import { timingText } from '../../../src/streaming/advice/rules.ts';
import { screenOf } from '../../../src/streaming/clients.ts';
import { scratchFolder } from '../../support/scratch.ts';

const LIST = ['1920x1080@60', '2560x1440@120', '2560x1440@60', '1280x800@60', '1280x720@60'];

/** As under wlroots, a custom mode is listed only while it is set. The output "plug" starts off. */
function simulated({ list = LIST, shown = list[0], system = {}, ...traits } = {}) {
  const host = { name: 'DP-1', list, shown, plug: undefined, asked: [], warnings: [], comes: (text) => text };
  async function set(_run, changes) {
    for (const { output, mode } of changes) {
      const text = mode && timingText(mode);
      host.asked.push(text ?? `${output.name} off`);
      host[output.name === 'plug' ? 'plug' : 'shown'] = text && host.comes(text);
    }
  }
  const place = (x) => ({ x, y: 0, transform: 'normal', scale: 1 });
  const outputOf = (name, modes, text, x) => ({
    name,
    modes: [...new Set([...modes, text ?? []].flat())].map(screenOf),
    ...(text && { current: screenOf(text), place: place(x) }),
  });
  async function outputs() {
    const all = [
      outputOf('plug', ['1280x800@90'], host.plug, 9000),
      { ...outputOf(host.name, host.list, host.shown, 0), ...traits },
    ];
    return all.filter(({ name }) => name);
  }
  const turn = {
    system: { outputs, set, make: async (_run, _output, mode) => mode, ...system },
    endsAt: Infinity,
    file: join(scratchFolder(), 'state.json'),
  };
  return Object.assign(host, {
    file: turn.file,
    apply: (client, wish = {}) =>
      apply(turn, { client: screenOf(client), align: 2, ...wish }, (line) => host.warnings.push(line)),
    restore: () => restore(turn, () => {}),
  });
}

const ON_PLUG = { output: 'plug', only: true };

test.each([
  ['the best listed mode', '2556x1179@120', {}, '2560x1440@120'],
  ['its own, aligned, with add', '2556x1179@120', { add: true }, '2556x1178@120'],
  ['no new mode where a listed one serves it', '1280x800@59.94', { add: true }, '1280x800@60'],
  ['no new mode where a listed one has a multiple of its rate', '1280x800@30', { add: true }, '1280x800@60'],
  ['a new mode where the listed one would judder', '1280x800@50', { add: true }, '1280x800@50'],
  ['no new mode at a rate that no monitor shows', '1000x625@1.001', { add: true }, '1280x800@60'],
  ["a listed mode under the encoder's limit", '3840x2160@60', { maxWidth: 2000 }, '1920x1080@60'],
  ["its shape under the encoder's limit, with add", '2560x1600@60', { add: true, maxHeight: 600 }, '960x600@60'],
  ['its mode on the output of a number', '1280x800@60', { output: '1' }, '1280x800@60'],
])('a client gets %s', async (_, client, wish, mode) => {
  const host = simulated();
  expect(timingText((await host.apply(client, wish)).mode)).toBe(mode);
  expect(host.shown).toBe(mode);
});

test('on a turned output the picture counts, and the mode is set unturned', async () => {
  const host = simulated({ sideways: true });
  expect((await host.apply('800x1280@60')).mode).toMatchObject({ width: 800, height: 1280 });
  expect(host.shown).toBe('1280x800@60');
});

test("the others stay on if the stream's display does not come up", async () => {
  const host = Object.assign(simulated(), { comes: () => undefined });
  await expect(host.apply('1280x800@90', ON_PLUG)).rejects.toThrow('No mode was set');
  expect([host.asked, host.shown]).toEqual([['1280x800@90'], '1920x1080@60']);
});

test("the others go back on if the stream's display goes dark with them", async () => {
  const host = simulated();
  host.comes = (text) => (text === '1280x800@90' && !host.shown ? undefined : text);
  await expect(host.apply('1280x800@90', ON_PLUG)).rejects.toThrow('DP-1 is back in 1920x1080@60.');
  expect(host.shown).toBe('1920x1080@60');
});

test("with the monitor gone, restore leaves the stream's display on, and ends its work once the monitor is back", async () => {
  const host = simulated();
  await host.apply('1280x800@90', ON_PLUG);
  await expect(Object.assign(host, { name: '' }).restore()).rejects.toThrow(/"DP-1" is gone.*No other output is on/);
  expect(host.plug).toBe('1280x800@90');
  await Object.assign(host, { name: 'DP-1' }).restore();
  expect([host.shown, host.plug, existsSync(host.file)]).toEqual(['1920x1080@60', undefined, false]);
});

test.each([
  ['on its connector', 'DP-1'],
  ['on another connector', 'DP-2'],
])('restore switches on another monitor %s, in a mode of its own, where all would be dark', async (_, name) => {
  const host = simulated();
  await host.apply('1280x800@90', ON_PLUG);
  Object.assign(host, {
    name,
    list: ['1024x768@60'],
    plug: undefined,
    comes: (text) => (text.endsWith('90') ? undefined : text),
  });
  await expect(host.restore()).rejects.toThrow('"DP-1"');
  expect(host.shown).toBe('1024x768@60');
});

test('a saved mode whose rate has drifted is found by the nearest one', async () => {
  const host = simulated({ list: ['2400x1080@89.91', ...LIST] });
  await host.apply('1280x800@60');
  await Object.assign(host, { list: ['2400x1080@89.2', '2400x1080@89.83', ...LIST] }).restore();
  expect(host.shown).toBe('2400x1080@89.83');
});

test('a desktop that cannot make modes is promised none, and --add is not suggested there', async () => {
  const host = simulated({ system: { canMake: async () => false } });
  await host.apply('2556x1179@120');
  expect(await host.apply('2556x1179@120', { add: true })).toMatchObject({ added: false });
  expect(host.warnings).toEqual([expect.stringContaining('cannot make a mode')]);
});

test('limits that leave no mode are refused', async () => {
  await expect(simulated().apply('1280x800@60', { maxWidth: 100 })).rejects.toThrow(/No mode of "DP-1" is within/);
});

test('a display that is in the best mode is not set, by apply or by restore', async () => {
  const host = simulated();
  await host.apply('1920x1080@60');
  await host.restore();
  expect(host.asked).toEqual([]);
});

test('a mode that comes a moment late counts', async () => {
  const host = simulated();
  host.comes = (text) => setTimeout(() => Object.assign(host, { shown: text }), 20) && host.shown;
  await host.apply('1280x800@60');
  expect([host.asked, host.warnings]).toEqual([['1280x800@60'], []]);
});

test('after three modes that do not come, the first state is put back', async () => {
  const host = simulated({ shown: '1280x720@60' });
  await host.apply('1280x800@60');
  host.comes = (text) => (text === '1280x720@60' ? text : '640x480@60');
  await expect(host.apply('2560x1440@120')).rejects.toThrow(
    'No mode was set for the client. DP-1 is back in 1280x720@60.',
  );
  expect(host.asked.slice(1)).toEqual(['2560x1440@120', '2560x1440@60', '1920x1080@60', '1280x720@60']);

  // One of them comes after all.
  host.shown = '2560x1440@60';
  await host.restore();
  expect(host.shown).toBe('1280x720@60');
});

test('a mode that someone else has set since is the one to go back to', async () => {
  const host = simulated();
  await host.apply('1280x800@60');
  host.shown = '2560x1440@60';
  await host.apply('1280x720@60');
  await host.restore();
  expect(host.shown).toBe('2560x1440@60');
});

test("the user's own custom mode comes back", async () => {
  const host = simulated({ shown: '3000x1000@50', system: { forgetsCustomModes: true } });
  await host.apply('1280x800@60');
  await host.restore();
  expect(host.shown).toBe('3000x1000@50');
});

test("the user's own custom mode comes back, though apply never read its own change", async () => {
  const host = simulated({ shown: '3000x1000@50', system: { forgetsCustomModes: true } });
  host.comes = (text) => {
    host.name = 'unreadable';
    return text;
  };
  await expect(host.apply('1280x800@60')).rejects.toThrow('Run modematch restore');
  await Object.assign(host, { name: 'DP-1', comes: (text) => text }).restore();
  expect(host.shown).toBe('3000x1000@50');
});

test("a mode that the system would round to one of the user's is not made, and so never removed", async () => {
  const system = { isMadeFor: (made, asked) => made.width - asked.width === 4, remove: vi.fn() };
  const host = simulated({ list: [...LIST, '2560x1178@120'], system });
  await host.apply('2556x1179@120', { add: true });
  await host.restore();
  expect([host.asked, system.remove.mock.calls]).toEqual([['2560x1178@120', '1920x1080@60'], []]);
});

test.each([
  ['output', { name: 'DP-2' }, /^The output "DP-1" is gone\. Run restore again/],
  ['mode', { list: LIST.slice(1) }, /^The output "DP-1" no longer has its mode 1920x1080@60\. Run restore again/],
])('a state whose %s is gone changes nothing, and is kept', async (_, change, message) => {
  const host = simulated();
  await host.apply('1280x800@60');
  await expect(Object.assign(host, change).restore()).rejects.toThrow(message);
  expect(host.asked).toEqual(['1280x800@60']);
  await Object.assign(host, { name: 'DP-1', list: LIST }).restore();
  expect(host.shown).toBe('1920x1080@60');
});

test('apply replaces a saved mode that is gone, with one line', async () => {
  const host = simulated();
  await host.apply('1280x800@60');
  await Object.assign(host, { list: LIST.slice(1) }).apply('1280x720@60');
  await host.restore();
  expect([host.shown, host.warnings]).toEqual([
    '1280x800@60',
    [expect.stringContaining('no longer has its saved mode')],
  ]);
});

const entry = { output: 'DP-1', before: screenOf('1280x720@60'), added: [] };
test.each([
  '',
  '\0\0\0',
  '{}',
  '[null]',
  JSON.stringify([{ ...entry, added: [7] }]),
  JSON.stringify([{ ...entry, place: { x: 0 } }]),
  JSON.stringify([{ ...entry, before: { ...entry.before, width: '1280' } }]),
])('the damaged state %j stops restore, and apply says so once and saves afresh', async (text) => {
  const host = simulated();
  writeFileSync(host.file, text);
  await expect(host.restore()).rejects.toThrow(`${host.file} is damaged`);
  expect([host.asked, readFileSync(host.file, 'utf8')]).toEqual([[], text]);
  await host.apply('1280x800@60');
  await host.restore();
  expect([host.shown, host.warnings]).toEqual(['1920x1080@60', [expect.stringContaining('is damaged')]]);
});

test('nothing is changed where the state cannot be saved', async () => {
  const host = simulated();
  mkdirSync(`${host.file}.new`);
  await expect(host.apply('1280x800@60')).rejects.toThrow('cannot be saved');
  expect(host.asked).toEqual([]);
});
