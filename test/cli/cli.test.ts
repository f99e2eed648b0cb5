import { spawnSync } from 'node:child_process';
import { existsSync, openSync } from 'node:fs';
import { expect, it } from 'vitest';
import { has } from '../support/needs.ts';
import { CLI } from '../support/process.ts';

it.skipIf(!has('/dev/full', existsSync('/dev/full')))('says so when its output does not fit the disk', () => {
  const stdio = ['ignore', openSync('/dev/full', 'w'), 'pipe'];
  const { status, stderr } = spawnSync(process.execPath, [CLI, 'convert', 'examples/files/vdd_settings.xml'], {
    stdio,
  });
  expect([status, String(stderr)]).toEqual([1, expect.stringMatching(/standard output.*no space left/)]);
});
