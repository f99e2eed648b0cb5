/** The built command, run by node.exe under Wine against Wine's own DXGI. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { FORMATS } from '../../src/modes/dxgi-formats.ts';
import { DISPLAY_FORMATS } from '../../src/modes/formats.ts';
import { SCALINGS, SCANLINE_ORDERINGS } from '../../src/modes/mode.ts';
import { call, get } from '../support/http.ts';
import { FULL } from '../support/needs.ts';
import { CLI, runCli, startServer } from '../support/process.ts';
import { DESKTOP } from '../support/xorg.ts';
import { sunshine } from './apply/machine.ts';
import { requireSetup } from './setup.ts';
import { MISSING_FOR_WINE, startWine, windowsPath } from './wine.ts';

const TOKEN = 'token-for-the-wine-test';

let wine;
let server;
let stored;
let recordingFile;
/** By format number: Wine's modes in Wine's order, each as the seven numbers of a DXGI_MODE_DESC. */
let wineLists;

beforeEach((context) => requireSetup(context, MISSING_FOR_WINE));

beforeAll(async () => {
  if (!FULL || MISSING_FOR_WINE.length > 0) return;
  wine = await startWine();
  server = await startServer({ env: { MODEMATCH_WRITE_TOKENS: TOKEN } });
  recordingFile = join(wine.folder, 'recording.json');
  const options = ['--id', 'wine', '--label', 'os=wine', '--label', 'gpu=none', '--url', server.url, '--keep'];
  const record = ['--record', windowsPath(recordingFile)];
  stored = await wine.node(CLI, ['capture', ...options, ...record], { MODEMATCH_TOKEN: TOKEN });
  const formats = DISPLAY_FORMATS.map((format) => String(FORMATS.numberOf(format)));
  wineLists = JSON.parse((await wine.node(join(import.meta.dirname, 'list-modes.mjs'), formats)).stdout);
}, 300_000);

afterAll(() => Promise.all([server?.stop(), wine?.stop()]));

async function ask(path: string, body?: object) {
  return (await fetch(server.url + path, body && { method: 'POST', body: JSON.stringify(body) })).json();
}

function numbersOf({ width, height, refreshRate, format, scanlineOrdering, scaling }) {
  const names = [FORMATS.numberOf(format), SCANLINE_ORDERINGS.numberOf(scanlineOrdering), SCALINGS.numberOf(scaling)];
  return [width, height, refreshRate.numerator, refreshRate.denominator, ...names];
}

const recordedCalls = () => JSON.parse(readFileSync(recordingFile, 'utf8')).calls;

test('capture stores the host on a server, with a token that it does not print', async () => {
  expect(stored, stored.stderr).toMatchObject({ code: 0, stdout: `Created ${server.url}/profiles/wine\n` });
  expect(stored.stderr).not.toMatch(new RegExp(`${TOKEN}|warning`));
  const { labels, adapters } = await ask('/profiles/wine');
  expect(labels).toEqual({ os: 'wine', gpu: 'none' });
  expect(adapters[0].outputs).toMatchObject([
    { name: '\\\\.\\DISPLAY1', primary: true, desktopMode: DESKTOP, d3d9Formats: ['D3DFMT_X8R8G8B8', 'D3DFMT_R5G6B5'] },
  ]);
});

test("the server's list equals Wine's own in every format, in order", async () => {
  expect(wineLists[FORMATS.numberOf('DXGI_FORMAT_B8G8R8A8_UNORM')].length).toBeGreaterThan(30);
  for (const format of DISPLAY_FORMATS) {
    const { modes } = await ask(`/outputs/wine.0/modes?format=${format}&flags=15`);
    const listed = wineLists[FORMATS.numberOf(format)].map(String);
    // In this one format Wine lists every mode twice, and a profile holds no repeats.
    const expected = format === 'DXGI_FORMAT_R10G10B10_XR_BIAS_A2_UNORM' ? [...new Set(listed)] : listed;
    expect(modes.map(numbersOf).map(String), format).toEqual(expected);
  }
});

test("the recorded answers are Wine's: of the modes at the rate asked for, if any, one of the nearest size", () => {
  const calls = recordedCalls().filter(({ answer }) => answer);
  expect(calls.length).toBeGreaterThan(400);
  for (const { request, answer } of calls) {
    const { width = DESKTOP.width, height = DESKTOP.height, refreshRate } = request;
    const all = wineLists[FORMATS.numberOf(request.format)];
    const hertz = refreshRate && Math.floor(refreshRate.numerator / refreshRate.denominator);
    const atRate = all.filter((mode) => mode[2] === hertz);
    const candidates = atRate.length > 0 ? atRate : all;
    const distance = (mode) => Math.abs(mode[0] - width) + Math.abs(mode[1] - height);
    const least = Math.min(...candidates.map(distance));
    expect(candidates.filter((mode) => distance(mode) === least)).toContainEqual(numbersOf(answer));
  }
});

test('verify counts the recorded answers that the server also gives', async () => {
  const calls = recordedCalls();
  let agreed = 0;
  for (const { request, device, answer, error } of calls) {
    const reply = await ask(`/outputs/wine.0/closest-match${device ? `?device=${device}` : ''}`, request);
    if (JSON.stringify(reply.mode ?? reply.hresult) === JSON.stringify(answer ?? error)) agreed++;
  }
  expect(agreed).toBeGreaterThan(calls.length / 2);
  expect(agreed).toBeLessThan(calls.length);
  expect((await runCli(['verify', recordingFile])).stdout).toMatch(new RegExp(`^${agreed} of 500 answers agree`));
});

test("QueryDisplayConfig's path is found for the output, with the desktop's rate", async () => {
  const script = join(wine.folder, 'signal.mjs');
  const host = `file:///${windowsPath(join(CLI, '../host/windows/windows-host.js'))}`;
  const source = `const { withWindowsHost } = await import(${JSON.stringify(host)});
    console.log(JSON.stringify(withWindowsHost((host) => host.adapters()[0].outputs()[0].signal())));`;
  writeFileSync(script, source);
  const { refreshRate, scanlineOrdering } = JSON.parse((await wine.node(script)).stdout);
  expect(refreshRate.numerator / refreshRate.denominator).toBeCloseTo(60, 0);
  expect(scanlineOrdering).toBe(1);
});

test('serve takes an import, writes an advice file, matches, and has the host after a restart', async () => {
  const probe = join(wine.folder, 'nice.cjs');
  writeFileSync(probe, "console.log(typeof require('@napi-rs/nice-win32-x64-msvc').nice);");
  expect((await wine.node(probe)).stdout, 'the addon loads, as on Windows').toMatch(/^function/);

  async function serve() {
    const database = windowsPath(join(wine.folder, 'data/registry.db'));
    const { child, output, ended } = wine.start(CLI, ['serve', '--port', '0', '--database', database]);
    const url = await vi.waitUntil(() => /"url":"([^"]+)"/.exec(output().stdout)?.[1], { timeout: 120_000 });
    return { url, kill: () => child.kill('SIGKILL') && ended };
  }
  const phoneOn = async (running) =>
    (await get(running, '/outputs/vdd.0/closest-match?client=iphone-15-pro&policy=streaming')).mode;

  const first = await serve();
  const body = readFileSync('examples/files/vdd_settings.xml');
  expect((await fetch(`${first.url}/profiles/vdd/import`, { method: 'PUT', body })).status).toBe(201);
  const file = await fetch(`${first.url}/outputs/vdd.0/advice/idd-options?client=iphone-15-pro`);
  expect(await file.text()).toContain('2556, 1178, 120');
  expect(await phoneOn(first)).toMatchObject({ width: 2560, height: 1440 });
  await first.kill();

  const second = await serve();
  expect(await phoneOn(second)).toMatchObject({ width: 2560, height: 1440 });
  await second.kill();
}, 300_000);

test('with no server capture prints the profile, and leaves no COM object with a reference', async () => {
  const { stdout, stderr } = await wine.node(CLI, ['capture'], { WINEDEBUG: '-all,trace+dxgi,trace+d3d9,trace+d3d11' });
  expect(JSON.parse(stdout).adapters[0].outputs[0].modes.length).toBeGreaterThan(30);

  // Wine traces every change of a reference count. The map keeps the last one of each object.
  const changes = stderr.matchAll(
    /:(dxgi_factory|dxgi_adapter|dxgi_output|d3d_device_inner|d3d9)_\w+ (\w+) \w+ refcount to (\d+)/g,
  );
  const last = new Map([...changes].map(([, kind, address, count]) => [`${kind} ${address}`, `${kind}: ${count}`]));
  expect(new Set(last.values())).toEqual(
    new Set(['dxgi_factory: 0', 'dxgi_adapter: 0', 'dxgi_output: 0', 'd3d_device_inner: 0', 'd3d9: 0']),
  );
});

// Wine is slow to start a process, so on a busy machine a run can use up its 10 seconds and give up.
test('apply sets modes that outlast it, and one restore goes back', { retry: 2 }, async () => {
  const shown = () =>
    /^DUMMY0 connected primary (\d+x\d+)/m.exec(execFileSync('xrandr', ['--display', wine.display]))[1];
  expect(await wine.node(CLI, ['apply'], sunshine(1280, 800, 60))).toMatchObject({ code: 0, stderr: '' });
  expect(shown()).toBe('1280x800');
  // As a full-screen game does when it quits.
  const game = join(wine.folder, 'game.cjs');
  const reset = `require(${JSON.stringify(windowsPath('node_modules/koffi'))}).load('user32').func('int ChangeDisplaySettingsW(void *, uint)')(null, 0)`;
  writeFileSync(game, `console.log(${reset});`);
  expect([(await wine.node(game)).stdout.trim(), shown()]).toEqual(['0', '1280x800']);

  const { stdout, stderr } = await wine.node(
    CLI,
    ['apply', '--add', '--json', '--output', '\\\\.\\DISPLAY1'],
    sunshine(1023, 767, 75),
  );
  expect(stderr).toMatch(/^modematch: warning: This system cannot make a mode at run time.*\n$/);
  const mode = { width: 1024, height: 768, refreshRate: { numerator: 75, denominator: 1 } };
  expect(JSON.parse(stdout)).toMatchObject({ output: '\\\\.\\DISPLAY1', before: { width: 1280 }, mode, added: false });
  expect(shown()).toBe('1024x768');

  expect(await wine.node(CLI, ['restore'])).toMatchObject({ code: 0, stderr: '' });
  expect(shown()).toBe('1920x1080');
});

test('an agent sets the mode of its claim, and restores at its end', { timeout: 240_000 }, async () => {
  const shown = () =>
    /^DUMMY0 connected primary (\d+x\d+)/m.exec(execFileSync('xrandr', ['--display', wine.display]))[1];
  const send = (method, path) => call(server, method, path, undefined, { authorization: `Bearer ${TOKEN}` });
  const agent = wine.start(CLI, ['agent', '--id', 'seat', '--label', 'seat=1', '--url', server.url], {
    MODEMATCH_TOKEN: TOKEN,
  });
  onTestFinished(() => agent.child.kill('SIGKILL') && agent.ended);
  await vi.waitUntil(() => agent.output().stdout.includes('Created'), 120_000);
  const { body } = await send('PUT', '/claims/c?label=seat=1&client=1280x800@60&wait=50');
  expect([body.outputName, body.display, shown()]).toMatchObject([
    '\\\\.\\DISPLAY1',
    { mode: { width: 1280, height: 800 } },
    '1280x800',
  ]);
  expect(JSON.parse((await wine.node(CLI, ['capture'])).stdout).adapters[0].outputs[0].desktopMode).toMatchObject(
    DESKTOP,
  );
  await send('DELETE', '/claims/c');
  await vi.waitUntil(() => agent.output().stdout.includes('is back in 1920x1080'), { timeout: 60_000, interval: 200 });
  expect(shown()).toBe('1920x1080');
});

test("the hook goes into Sunshine's usual file and out again, and --only is left to Sunshine", async () => {
  const file = join(wine.folder, 'prefix/drive_c/Program Files/Sunshine/config/sunshine.conf');
  const text =
    'dd_configuration_option = ensure_only_display\r\noutput_name = {de9bb7e2-186e-505b-9e93-f48793333810}\r\n';
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  expect(await wine.node(CLI, ['apply', '--install-hook', '--only'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('dd_configuration_option = ensure_only_display'),
  });
  expect(await wine.node(CLI, ['apply', '--install-hook'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Set dd_resolution_option and dd_refresh_rate_option to disabled'),
  });
  expect(readFileSync(file, 'utf8')).toMatch(/\r\nglobal_prep_cmd = .*node\.exe.* apply".*\r\n$/);
  await wine.node(CLI, ['apply', '--remove-hook']);
  expect(readFileSync(file, 'utf8')).toBe(text);
});
