import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { LIMITS } from '../../src/schema/limits.ts';
import { FULL } from '../support/needs.ts';
import { EDID } from './small-files.ts';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'modematch-convert-'));
afterAll(() => rmSync(folder, { recursive: true }));

function convert(name, content, ...flags) {
  if (name !== '-') writeFileSync(join(folder, name), content);
  const input = name === '-' ? content : undefined;
  return spawnSync(process.execPath, [CLI, 'convert', name, ...flags], { cwd: folder, input, encoding: 'utf8' });
}

test("modematch convert prints a profile with the file's name, the labels, the feature level and a driver's sizes", () => {
  const flags = ['--label', 'a=1', '--label', 'b=2', '--feature-level', '12_1', '--driver', 'amd'];
  const { status, stdout, stderr } = convert('My Monitor.bin', EDID, ...flags);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^.*amd's driver.*\n$/)]);
  expect(JSON.parse(stdout)).toMatchObject({
    id: 'My-Monitor',
    labels: { a: '1', b: '2' },
    adapters: [{ featureLevel: 'D3D_FEATURE_LEVEL_12_1' }],
  });
});

test.skipIf(!FULL)('it reads standard input, and keeps warnings out of the JSON', () => {
  const { stdout, stderr } = convert('-', '1920, 1080, 60', '--id', 'piped');
  expect(JSON.parse(stdout).id).toBe('piped');
  expect(stderr).toMatch(/^modematch: standard input: warning: .*number of outputs.*\n$/);
});

test.skipIf(!FULL).each([
  ['empty.bin', '', /^modematch: empty.bin: The file is empty.*\n$/],
  ['huge.bin', Buffer.alloc(LIMITS.profileBytes + 1), /^modematch: huge.bin: .*8 MiB.*\n$/],
])('it names %s in one line, and exits with 1', (name, content, message) => {
  expect(convert(name, content)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(message) });
});

test.skipIf(!FULL)('it lists the feature levels when given an unknown one', () => {
  const { status, stderr } = convert('monitor.bin', EDID, '--feature-level', '13');
  expect([status, stderr]).toEqual([1, expect.stringContaining('9_1, 9_2')]);
});
