/** The rules of apply and restore, on a simulated system. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { apply } from '../../../src/host/apply/apply.ts';
import { restore } from '../../../src/host/apply/restore.ts';
import { timingText } from '../../../src/streaming/advice/rules.ts';
import { screenOf } from '../../../src/streaming/clients.ts';
import { scratchFolder } from '../../support/scratch.ts';

const LIST = ['1920x1080@60', '2560x1440@120', '2560x1440@60', '1280x800@60', '1280x720@60'];

/** As under wlroots, a custom mode is listed only while it is set. */
function simulated({ list = LIST, shown = list[0], system = {}, ...traits } = {}) {
  const host = { name: 'DP-1', list, shown, asked: [], warnings: [], comes: (text) => text };
  async function set(_run, _output, mode) {
    host.asked.push(timingText(mode));
    host.shown = host.comes(timingText(mode));
    return mode;
  }
  async function outputs() {
    const modes = [...new Set([...host.list, host.shown])].map(screenOf);
    return [
      { name: 'off', modes: [] },
      { name: host.name, modes, current: screenOf(host.shown), ...traits },
    ];
  }
  const turn = {
    system: { outputs, set, make: set, ...system },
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

test.each([
  ['off', 'The output "off" is off. Give one of "DP-1".'],
  ['DP-2', 'There is no output "DP-2". Give one of "DP-1".'],
])('the output %j is refused', async (output, message) => {
  await expect(simulated().apply('1280x800@60', { output })).rejects.toThrow(message);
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
  const host = simulated({ shown: '3000x1000@50' });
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
  const state = readFileSync(host.file, 'utf8');
  await expect(Object.assign(host, change).restore()).rejects.toThrow(message);
  expect([host.asked, readFileSync(host.file, 'utf8')]).toEqual([['1280x800@60'], state]);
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
