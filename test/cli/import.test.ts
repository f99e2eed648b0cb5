import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { hostJson } from '../support/modes.ts';
import { runCli } from '../support/process.ts';
import { scratchFolder } from '../support/scratch.ts';

const OPTIONS = '1\n1920, 1080, 60\n';
const line = (id, output = {}) => `${JSON.stringify({ id, ...hostJson(['8x8@60'], output) })}\n`;

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  const run = (args, input) => runCli(args, { cwd, input });
  const stored = async () => ((await run(['export'])).stdout.match(/.+/g) ?? []).map((text) => JSON.parse(text));
  return { run, stored };
}

it('imports a folder of mixed files, with ids from their names', async () => {
  const { run, stored } = folderWith({
    'hosts/My Host (2).txt': OPTIONS,
    'hosts/.DS_Store': 'junk',
    'hosts/eu/pretty.json': JSON.stringify(hostJson(), null, 2),
    'hosts/one-line.json': line(undefined),
    'hosts/主机.jsonl': `${line('a')}\n${line('b')}`,
    'hosts/powershell.jsonl': Buffer.from(`\ufeff${line('c')}${line('d')}`.replaceAll('\n', '\r\n'), 'utf16le'),
  });
  expect(await run(['import', 'hosts', '--label', 'zone=eu'])).toEqual({
    code: 0,
    stdout: 'Stored 7 profiles.\n',
    stderr: '',
  });
  const profiles = await stored();
  expect(profiles.map(({ id }) => id)).toEqual(['My-Host-2', 'a', 'b', 'c', 'd', 'one-line', 'pretty']);
  expect(profiles.map(({ labels }) => labels)).toEqual(Array(7).fill({ zone: 'eu' }));
});

it('imports JSON Lines of any size from standard input', async () => {
  const { run } = folderWith({});
  const padded = (id) => line(id).replace('{', `{${' '.repeat(5_000_000)}`);
  expect((await run(['import', '-'], padded('a') + padded('b') + padded('c'))).stdout).toBe('Stored 3 profiles.\n');
});

it.each([
  ['a file of no known kind', { 'in/bad.txt': 'hello' }, /bad\.txt: The file is of no known kind/],
  ['a bad line', { 'in/bad.jsonl': `${line('a')}{"id":"b"}\n` }, /bad\.jsonl:2: adapters is missing/],
  ['a line cut short', { 'in/bad.jsonl': line('a') + line('b').slice(0, 40) }, /bad\.jsonl:2: The text is not JSON/],
  ['one id twice', { 'in/good.xml': OPTIONS }, /good\.xml: It gives the id "good", as in.good\.txt does/],
  [
    'a taken output id',
    { 'in/thief.json': line('thief', { id: 'good.0' }) },
    /thief\.json:1: Output id "good\.0" belongs to/,
  ],
  ['a file over 8 MiB', { 'in/big.txt': OPTIONS.repeat(600_000) }, /big\.txt: The file is above the limit/],
])('names %s, and stores nothing', async (_name, files, message) => {
  const { run, stored } = folderWith({ 'in/good.txt': OPTIONS, ...files });
  expect(await run(['import', 'in'])).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  expect(await stored()).toEqual([]);
});

it('names a path or a database that does not exist', async () => {
  const { run } = folderWith({});
  expect(await run(['import', 'nothing.bin'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('nothing.bin: There is no such'),
  });
  expect(await run(['export', '--database', 'typo.db'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('"typo.db": There is no such file'),
  });
});
