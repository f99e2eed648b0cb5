/** What `apply` adds to the start of a stream, with the real xrandr on Xorg's dummy driver. */
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { MISSING_FOR_XORG, startXorg } from '../test/support/xorg.ts';
import { CLI } from './processes.ts';
import { compare, report } from './report.ts';
import { newPath } from './subjects.ts';

const MEASURE = '`modematch apply --dry-run`, beside a bare `node`';

export async function measureApply(): Promise<void> {
  if (MISSING_FOR_XORG.length > 0) return report(MEASURE, 'not run', `needs ${MISSING_FOR_XORG.join(', ')}`);
  const folder = newPath();
  mkdirSync(folder);
  const xorg = await startXorg(folder);
  function seconds(...args: string[]): number {
    const startedAt = performance.now();
    execFileSync(process.execPath, args, { env: { PATH: process.env.PATH, DISPLAY: xorg.display, HOME: folder } });
    return (performance.now() - startedAt) / 1000;
  }
  try {
    const { ratio, medians } = await compare(
      21,
      () => seconds(CLI, 'apply', '--client', 'iphone-15-pro', '--dry-run'),
      () => seconds('--eval', ''),
    );
    report(MEASURE, ratio, `${medians} s`);
  } finally {
    await xorg.stop();
  }
}
