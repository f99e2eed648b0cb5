/** What `apply` adds to the start of a stream, with the real xrandr on Xorg's dummy driver. */
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { MISSING_FOR_XORG, startXorg } from '../test/support/xorg.ts';
import { CLI } from './processes.ts';
import { compare, report } from './report.ts';
import { newPath } from './subjects.ts';

export function secondsOf(env: NodeJS.ProcessEnv, ...args: string[]): number {
  const startedAt = performance.now();
  execFileSync(process.execPath, args, { env, stdio: 'pipe' });
  return (performance.now() - startedAt) / 1000;
}

/** Reports a comparison of times, for which `env` leads to a new X server. */
export async function onXorg(
  measure: string,
  run: (env: NodeJS.ProcessEnv) => ReturnType<typeof compare>,
): Promise<void> {
  if (MISSING_FOR_XORG.length > 0) return report(measure, 'not run', `needs ${MISSING_FOR_XORG.join(', ')}`);
  const folder = newPath();
  mkdirSync(folder);
  const xorg = await startXorg(folder);
  try {
    const { ratio, medians } = await run({ PATH: process.env.PATH, DISPLAY: xorg.display, HOME: folder });
    report(measure, ratio, `${medians} s`);
  } finally {
    await xorg.stop();
  }
}

export function measureApply(): Promise<void> {
  return onXorg('`modematch apply --dry-run`, beside a bare `node`', (env) =>
    compare(
      21,
      () => secondsOf(env, CLI, 'apply', '--client', 'iphone-15-pro', '--dry-run'),
      () => secondsOf(env, '--eval', ''),
    ),
  );
}
