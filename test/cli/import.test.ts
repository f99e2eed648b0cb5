import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { claimHost } from '../../src/registry/leases/lease-edits.ts';
import { openStorage } from '../../src/storage/open.ts';
import { host, hostJson, request } from '../support/modes.ts';
import { FULL } from '../support/needs.ts';
import { runCli } from '../support/process.ts';
import { scratchFolder } from '../support/scratch.ts';
import { follow } from '../support/storage.ts';

const OPTIONS = '1\n1920, 1080, 60\n';
const line = (id, output = {}) => `${JSON.stringify({ id, ...hostJson(['8x8@60'], output) })}\n`;

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  const run = (args, input) => runCli(args, { cwd, input });
  const database = join(cwd, 'data/modematch.db');
  async function stored() {
    const [storage, profiles] = [await openStorage(database), []];
    await storage.forEachProfile(async (profile) => void profiles.push(profile)).finally(() => storage.close());
    return profiles;
  }
  return { run, stored, database };
}

it('imports a folder of mixed files, with ids from their names', async () => {
  const { run, stored } = folderWith({
    'hosts/My Host (2).txt': OPTIONS,
    'hosts/.DS_Store': 'junk',
    'hosts/eu/pretty.json': JSON.stringify(hostJson(), null, 2),
    'hosts/empty-export.jsonl': '',
    'hosts/one-line.json': line(undefined),
    'hosts/主机.jsonl': `${line('a')}\n${line('b')}`,
    'hosts/powershell.jsonl': Buffer.from(`\ufeff${line('c')}${line('d')}`.replaceAll('\n', '\r\n'), 'utf16le'),
  });
  expect(await run(['import', 'hosts', '--label', 'zone=eu'])).toEqual({
    code: 0,
    stdout: 'Stored 7 profiles.\n',
    stderr: expect.stringMatching(/^modematch: hosts.empty-export\.jsonl: warning: It is empty.*\n$/),
  });
  const profiles = await stored();
  expect(profiles.map(({ id }) => id)).toEqual(['My-Host-2', 'a', 'b', 'c', 'd', 'one-line', 'pretty']);
  expect(profiles.map(({ labels }) => labels)).toEqual(Array(7).fill({ zone: 'eu' }));
});

it.skipIf(!FULL)('imports JSON Lines of any size from standard input, and exports them again', async () => {
  const { run } = folderWith({});
  const padded = (id, size) => line(id).replace('{', `{${' '.repeat(size)}`);
  const input = padded('a', 5_000_000) + padded('b', 9_000_000) + line('c', { name: '\u009b2J' });
  expect((await run(['import', '-'], input)).stdout).toBe('Stored 3 profiles.\n');
  const { stdout } = await run(['export']);
  expect(stdout).toContain('"name":"\\u009b2J"');
  const exported = stdout.match(/.+/g).map((text) => JSON.parse(text));
  expect(exported).toMatchObject(
    ['a', 'b', 'c'].map((id) => ({ id, adapters: [{ outputs: [{ modes: [{ width: 8 }] }] }] })),
  );
});

it('names every bad file, in printable text, and stores nothing', async () => {
  const { run, stored } = folderWith({
    'in/good.txt': OPTIONS,
    'in/unknown.txt': 'hello\u009b',
    'in/bad.jsonl': `${line('a')}{"id":"b"}\n`,
    'in/cut.jsonl': line('c') + line('d').slice(0, 40),
    'in/good.xml': OPTIONS,
    'in/big.txt': OPTIONS.repeat(600_000),
    'in/unplugged\u202e.bin': '',
  });
  const { code, stderr } = await run(['import', 'in']);
  expect(stderr.match(/.+/g)).toEqual(
    [
      /bad\.jsonl:2: adapters is missing/,
      /big\.txt: The file is above the limit/,
      /cut\.jsonl:2: The text is not JSON/,
      /good\.xml: It gives the id "good", as in.good\.txt does/,
      /unknown\.txt: The file is of no known kind: it starts "hello\\u009b"/,
      /unplugged\\u202e\.bin: The file is empty/,
      /Nothing was stored/,
    ].map((message) => expect.stringMatching(message)),
  );
  expect([code, await stored()]).toEqual([1, []]);
});

it.skipIf(!FULL)('names a taken output id, and stores nothing', async () => {
  const { run, stored } = folderWith({ 'in/good.txt': OPTIONS, 'in/thief.json': line('thief', { id: 'good.0' }) });
  const { code, stderr } = await run(['import', 'in']);
  expect(stderr).toMatch(/thief\.json:1: Output id "good\.0" belongs to/);
  expect([code, await stored()]).toEqual([1, []]);
});

it.skipIf(!FULL)('names a path that does not exist, and exports no database that does not', async () => {
  const { run } = folderWith({});
  expect(await Promise.all([run(['import', 'nothing.bin']), run(['export', '--database', 'typo.db'])])).toMatchObject([
    { code: 1, stderr: expect.stringContaining('nothing.bin: There is no such') },
    { code: 1, stderr: expect.stringContaining('"typo.db": There is no such file') },
  ]);
});

it('keeps what operators have set with --keep, and warns of its loss without', async () => {
  const { run, stored, database } = folderWith({ 'h.txt': OPTIONS });
  const storage = await openStorage(database);
  await storage.putAll([
    { ...host('h', ['8x8@60'], { labels: { a: '1', b: '1' }, available: false }), name: 'Rack 4' },
  ]);
  await storage.close();

  expect(await run(['import', 'h.txt', '--keep', '--label', 'b=2'])).toMatchObject({ code: 0, stderr: '' });
  const [{ name, labels, adapters }] = await stored();
  const [{ available, list }] = adapters[0].outputs;
  expect([name, labels, available, list.width(0)]).toEqual(['Rack 4', { a: '1', b: '2' }, false, 1920]);

  const { stderr } = await run(['import', 'h.txt']);
  expect(stderr).toMatch(/h\.txt: warning: .*labels: "a", "b".*--keep.*\n.*available again: "h\.0"/);
  expect((await stored())[0].labels).toEqual({});
});

it.each([[[]], [['--keep']]])(
  'restores all settings from an export, and who made an output unavailable: %j',
  async (flags) => {
    const [from, to] = [folderWith({}), folderWith({})];
    const settings = { maxWidth: 4096, maxHeight: 2160, createsModes: true, name: 'Lobby', reportedName: 'DP-1' };
    const outputs = [{ available: false }, { available: false, unavailableBy: 'host' }, settings];
    const adapters = [{ outputs: outputs.map((output) => ({ ...output, modes: [] })) }];
    await from.run(['import', '-'], JSON.stringify({ id: 'h', drained: true, adapters }));
    await to.run(['import', '-', ...flags], (await from.run(['export'])).stdout);
    const expected = [{ unavailableBy: 'operator' }, { unavailableBy: 'host' }, settings];
    expect(await to.stored()).toMatchObject([{ drained: true, adapters: [{ outputs: expected }] }]);
  },
);

it('keeps a claimed output that has vanished with --keep', async () => {
  const { run, stored, database } = folderWith({});
  await run(['import', '-'], line('h', { name: 'A' }));
  await claimHost(await follow(database), 'c', request('8x8@60'), {}, 600);
  await run(['import', '-', '--keep'], line('h', { name: 'B' }));
  const outputs = [
    { id: 'h.1', name: 'B' },
    { id: 'h.0', name: 'A', available: false },
  ];
  expect(await stored()).toMatchObject([{ adapters: [{ outputs }] }]);
});
