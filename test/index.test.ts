import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import ts from 'typescript';
import { expect, it } from 'vitest';
import * as library from '../src/index.ts';
import { useApp } from './support/app.ts';
import { FULL } from './support/needs.ts';

const { importFile, listModes, closestMatch, advise, Problem } = library;
const service = useApp();
const gtx = () => JSON.parse(readFileSync('examples/profiles/gtx-1070.json', 'utf8'));
const replyTo = async (path) => (await service.get(`/outputs/gtx-1070.0/${path}`)).body;

it('exports five names', () => {
  expect(Object.keys(library).sort()).toEqual(['Problem', 'advise', 'closestMatch', 'importFile', 'listModes']);
});

it('imports bytes or text as the API does', async () => {
  const file = readFileSync('examples/files/vdd_settings.xml');
  const { body } = await service.put('/profiles/host/import?dryRun=true&label=zone=eu', file);
  expect(importFile(new Uint8Array(file), { label: ['zone=eu'] })).toStrictEqual(body);
  expect(importFile(file.toString(), { label: ['zone=eu'] })).toStrictEqual(body);
});

it('lists, matches and advises as the API does', async () => {
  expect(listModes(gtx(), { flags: 'SCALING' })).toStrictEqual(await replyTo('modes?flags=SCALING'));
  expect(
    closestMatch(gtx(), { width: 1900, height: 1000, refreshRate: 59.94, format: 'r8g8b8a8_unorm' }),
  ).toStrictEqual(await replyTo('closest-match?width=1900&height=1000&refreshRate=59.94&format=r8g8b8a8_unorm'));
  expect(closestMatch(gtx(), 'steam-deck-oled', { policy: 'streaming' })).toStrictEqual(
    await replyTo('closest-match?client=steam-deck-oled&policy=streaming'),
  );
  expect(advise(gtx(), { maxNewModes: 3 })).toStrictEqual(await replyTo('advice?maxNewModes=3'));
});

it('picks an output by id, name or number, and else the primary one', () => {
  const output = (width, more) => ({ modes: [{ width, height: 600, refreshRate: 60 }], ...more });
  const desktop = { primary: true, desktopMode: { width: 900, height: 600, refreshRate: 60 } };
  const profile = { adapters: [{ outputs: [output(800, { name: 'DP-1' }), output(900, desktop)] }] };
  const widths = ['host.0', 'DP-1', '0', undefined].map((output) => listModes(profile, { output }).modes[0].width);
  expect(widths).toEqual([800, 800, 800, 900]);
});

it('leaves its arguments as they are', () => {
  const [profile, mode] = [gtx(), { refreshRate: '60', format: 'r8g8b8a8_unorm' }];
  closestMatch(profile, Object.freeze(mode), Object.freeze({ policy: 'STREAMING' }));
  expect(profile).toEqual(gtx());
});

it.each([
  [() => importFile('Dear diary'), 'unreadable-file'],
  [() => importFile(undefined), 'unreadable-file'],
  [() => listModes({ adapters: 'none' }), 'invalid-request'],
  [() => listModes(gtx(), { output: 'DP-9' }), 'output-not-found'],
  [() => closestMatch(gtx(), { width: 1920, height: 1080 }), 'format-required'],
  [() => closestMatch(gtx(), 'steam-deck-oled', { polcy: 'streaming' }), 'invalid-request'],
  [() => advise(gtx(), { maxNewModes: 1.5 }), 'invalid-request'],
  [() => advise(gtx(), { maxNewModes: Number.NaN }), 'invalid-request'],
])('throws a Problem for bad call %#', (call, reason) => {
  expect(call).toThrow(Problem);
  expect(call).toThrow(expect.objectContaining({ reason }));
});

it.skipIf(!FULL)('loads neither Fastify nor a database driver', async () => {
  // They are all CommonJS, and so would be in require's cache.
  const script = "import('./dist/index.js').then(() => console.log(Object.keys(require.cache).join()))";
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=commonjs', '-e', script]);
  expect(stdout).toContain('ajv');
  expect(stdout).not.toMatch(/node_modules.(@?fastify|pg|@photostructure|kysely|piscina)\b/);
});

it("has declarations that need neither Node's types nor any package's but TypeBox's", () => {
  const files = new Set([new URL('../dist/index.d.ts', import.meta.url).href]);
  for (const file of files) {
    const text = readFileSync(new URL(file), 'utf8');
    expect(text, file).not.toMatch(/\b(Buffer|NodeJS)\b/);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (fileName.startsWith('.')) files.add(new URL(fileName.replace(/\.[jt]s$/, '.d.ts'), file).href);
      else expect(fileName, file).toBe('typebox');
    }
  }
});
