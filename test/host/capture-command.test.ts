/** `modematch capture` on a simulated Windows, against the real service. */
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { define } from '../../src/cli/commands/capture.ts';
import { useApp } from '../support/app.ts';
import { scratchFolder } from '../support/scratch.ts';
import { desc, fakeAdapter, fakeHost, fakeOutput, hostWith, RGB10 } from './fake-host.ts';
import { runCommand } from './run-command.ts';

const service = useApp();
let windows;
vi.mock('../../src/host/windows/windows-host.ts', () => ({ withWindowsHost: (use) => use(windows) }));
afterEach(() => vi.restoreAllMocks());

function capture(host, ...args) {
  windows = host;
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  return runCommand(define, args);
}

const store = (host, id, ...args) => capture(host, '--id', id, '--url', service.url, ...args);
const stored = async (id) => (await service.get(`/profiles/${id}`)).body;
const REMOTE = fakeHost([fakeAdapter([fakeOutput([desc(1024, 768, 32)])])], 'remote');

test("a Remote Desktop session leaves the host's profile alone, unless it is forced", async () => {
  await store(fakeHost(), 'rdp');
  const before = await stored('rdp');
  expect(await store(REMOTE, 'rdp', '--keep')).toMatchObject({
    error: expect.stringMatching(/Remote Desktop.*nothing is stored.*--force/),
    stdout: '',
  });
  expect(await stored('rdp')).toEqual(before);

  expect(await store(REMOTE, 'rdp', '--force')).toEqual({
    stdout: `Replaced ${service.url}/profiles/rdp\n`,
    stderr: expect.stringMatching(/warning: .*Remote Desktop/),
  });
  expect((await stored('rdp')).adapters[0].outputs[0].modes).toMatchObject([{ width: 1024 }]);
});

test('a Remote Desktop session may print its profile', async () => {
  expect(JSON.parse((await capture(REMOTE)).stdout).adapters).toHaveLength(1);
});

test('--keep keeps what operators have set, and its absence warns of the loss', async () => {
  await store(fakeHost(), 'kept', '--label', 'region=eu', '--label', 'driver=1');
  await service.patch('/outputs/kept.0', { available: false });
  expect(await store(fakeHost(), 'kept', '--label', 'driver=2', '--keep')).toMatchObject({
    error: undefined,
    stderr: '',
  });
  expect(await stored('kept')).toMatchObject({
    labels: { region: 'eu', driver: '2' },
    adapters: [{ outputs: [{ available: false }] }],
  });

  const { stderr } = await store(fakeHost(), 'kept', '--label', 'driver=3');
  expect(stderr).toMatch(/^modematch: warning: .*labels: "region"\. Give --keep.*\n.*again: "kept.0"\. Give --keep/);
  expect((await stored('kept')).labels).toEqual({ driver: '3' });
});

test.each([
  ['false for a 10-bit monitor that Windows calls SDR', RGB10, false, false],
  ['true where Windows says so', undefined, true, true],
  ['left to the formats where Windows does not tell', RGB10, undefined, true],
])("an output's hdr is %s", async (_, Format, told, hdr) => {
  const modes = [desc(1920, 1080, 60), ...(Format ? [desc(1920, 1080, 60, { Format })] : [])];
  await store(hostWith(fakeOutput(modes, { supportsHdr: () => told })), 'hdr');
  expect((await service.get('/outputs/hdr.0')).body.hdr).toBe(hdr);
});

test('control characters are printed as escapes, and the profile keeps its values', async () => {
  const description = 'GPU \u202e\u009b2J';
  const host = fakeHost([fakeAdapter(undefined, { description, supports: () => false })]);
  const { stdout, stderr } = await capture(host, '--record', join(scratchFolder(), 'a\u009b.json'));
  expect(JSON.parse(stdout).adapters[0].description).toBe(description);
  expect(stderr).toMatch(/GPU \\u202e\\u009b2J has no Direct3D 11 device.*\nRecorded .*a\\u009b\.json\n$/);
  expect(stdout + stderr).toMatch(/^[ -~\n]+$/);
});

test.each([
  [['--url', 'http://127.0.0.1:8080'], /--url needs --id/],
  [['--label', 'region'], /label is "region". Give key=value/],
  [['--keep'], /--keep needs --url/],
  [['--force'], /--force needs --url/],
  [['--every', '30'], /--every needs --url/],
  [['--id', 'a', '--url', 'http://127.0.0.1:8080', '--every', '0.5'], /--every is "0.5". Give a whole number/],
  [['--id', 'a', '--url', 'http://127.0.0.1:8080', '--every', '5', '--record', 'a'], /--record is for one capture/],
])('%j is refused before any call to Windows', async (options, message) => {
  expect((await capture(undefined, ...options)).error).toMatch(message);
});
