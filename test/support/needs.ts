import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Whether the tests that are slow by nature run, as they do in .ci/run. */
export const FULL = process.env.MODEMATCH_FULL_TESTS === '1';

/** Whether tests that need something optional can run. With MODEMATCH_FULL_TESTS=1 its absence is a failure. */
export function has(what, present) {
  if (!present && FULL) throw new Error(`The full tests need ${what}.`);
  return Boolean(present);
}

export const onPath = (name) =>
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
