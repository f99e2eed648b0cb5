import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it } from 'vitest';
import { ModeList } from '../../src/modes/mode-list.ts';
import { mapOutputs } from '../../src/profile/profile.ts';
import { LIMITS } from '../../src/schema/limits.ts';
import { newSqliteFile } from '../support/engines.ts';
import { outputJson, profileOf } from '../support/modes.ts';
import { FULL } from '../support/needs.ts';
import { CLI } from '../support/process.ts';
import { open } from '../support/storage.ts';

/** A quarter of the largest legal profile. Its JSON is larger than the heap below. */
function largeProfile() {
  const outputs = Array.from({ length: LIMITS.outputs / 4 }, () => outputJson(['8x8@60'], { formats: [87] }));
  let height = 0;
  return mapOutputs(profileOf('large', { adapters: [{ outputs }] }), ({ list, ...output }) => {
    const rows = [];
    height++;
    for (let n = 0; n < LIMITS.modes; n++) rows.push(1000 + (n >> 4), height, 60 + (n & 15), 1, 0);
    return { ...output, list: new ModeList(list.formats, list.offers, rows) };
  });
}

/** An ETag has a digest of the profile and all its lists. */
async function etagsIn(storage) {
  const etags = [];
  await storage.forEachProfile(async (profile) => void etags.push(storage.etagOf({ revision: 1, profile })));
  return etags;
}

it.skipIf(!FULL)(
  'pipes a profile of a million modes from export to import, each in a heap of 128 MiB',
  async () => {
    const [from, to] = [newSqliteFile(), newSqliteFile()];
    const source = await open(from);
    await source.putAll([largeProfile()]);
    const run = (args, input, output) =>
      spawn(process.execPath, ['--max-old-space-size=128', CLI, ...args], { stdio: [input, output, 'inherit'] });
    const exporting = run(['export', '--database', from], 'ignore', 'pipe');
    const importing = run(['import', '-', '--database', to], exporting.stdout, 'ignore');
    exporting.stdout.destroy();
    expect(await Promise.all([exporting, importing].map(async (child) => (await once(child, 'exit'))[0]))).toEqual([
      0, 0,
    ]);
    expect(await etagsIn(await open(to))).toEqual(await etagsIn(source));
  },
  300_000,
);
