import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FULL } from '../support/needs.ts';
import { runCli } from '../support/process.ts';
import { scratchFolder } from '../support/scratch.ts';

const SAMPLE = 'examples/files/vdd_settings.xml';

function folderWithSample() {
  const cwd = scratchFolder();
  copyFileSync(SAMPLE, join(cwd, 'host.xml'));
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  return { cwd, read, advise: (...args) => runCli(['advise', 'host.xml', ...args], { cwd }) };
}

it('prints each client now and after, and how to apply the file, and writes nothing', async () => {
  const { cwd, advise } = folderWithSample();
  const { code, stdout } = await advise('--client', 'iphone-15-pro');
  expect(code).toBe(0);
  expect(stdout).toMatch(/^iphone-15-pro +2560x1440@120 +0\.\d+ +2556x1178@120 +1\.000$/m);
  expect(stdout).toContain('C:\\VirtualDisplayDriver');
  expect(readdirSync(cwd)).toEqual(['host.xml']);
});

it.skipIf(!FULL)('keeps every file that it replaces, and leaves a mended one alone', async () => {
  const { cwd, read, advise } = folderWithSample();
  await advise('--client', 'iphone-15-pro', '--out', 'host.xml');
  const once = read('host.xml');
  await advise('--client', 'iphone-15-pro', '--out', 'host.xml');
  expect(readdirSync(cwd)).toEqual(['host.xml', 'host.xml.bak']);
  await advise('--client', 'steam-deck-oled', '--out', 'host.xml');
  expect([read('host.xml.bak'), read('host.xml.bak.1')]).toEqual([once, readFileSync(SAMPLE, 'utf8')]);
  expect(read('host.xml')).toMatch(/made-up[\s\S]*>1178<[\s\S]*>800</);
});

it.skipIf(!FULL)("adds to another file of the host's", async () => {
  const { cwd, read, advise } = folderWithSample();
  writeFileSync(join(cwd, 'sunshine.conf'), 'port = 47989\n');
  const { stderr } = await advise('--target', 'sunshine', '--merge', 'sunshine.conf', '--out', 'new.conf');
  expect(read('new.conf')).toMatch(/^port = 47989\ndd_mode_remapping = \{.*\}\n$/);
  expect(stderr).toContain('warning: Sunshine reads the table only with dd_configuration_option');
});

it.skipIf(!FULL)(
  'names a file to merge that is of the wrong kind, and warns when a fresh one replaces it',
  async () => {
    const { cwd, read, advise } = folderWithSample();
    writeFileSync(join(cwd, 'sunshine.conf'), 'port = 47989\n');
    expect((await advise('--merge', 'sunshine.conf')).stderr).toContain('sunshine.conf: The file is a sunshine.conf');
    const { stderr } = await advise('--target', 'sunshine', '--out', 'sunshine.conf');
    expect([stderr, read('sunshine.conf.bak')]).toEqual([
      expect.stringContaining('give --merge sunshine.conf.bak'),
      'port = 47989\n',
    ]);
  },
);

it.skipIf(!FULL)('prints just the file for --out -', async () => {
  const input = '1\n1920, 1080, 60\n';
  const { stdout } = await runCli(['advise', '-', '--client', 'steam-deck-oled', '--out', '-'], { input });
  expect(stdout).toBe(`${input}1280, 800, 90\n`);
});

it.skipIf(!FULL)('asks for a target before it writes a file for a profile', async () => {
  const out = join(scratchFolder(), 'out');
  const { code, stderr } = await runCli(['advise', 'examples/profiles/parsec-vdd.json', '--out', out]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('Give --target')]);
});

it.skipIf(!FULL)('points to --merge for a file that tells no modes', async () => {
  const { code, stderr } = await runCli(['advise', '-'], { input: 'port = 47989\n' });
  expect([code, stderr]).toEqual([1, expect.stringContaining('--merge, with --target sunshine')]);
});
