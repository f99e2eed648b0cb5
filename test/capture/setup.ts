import type { TestContext } from 'vitest';

/** Skips a test that lacks part of its setup, or fails it where every test must run. */
export function requireSetup(context: TestContext, missing: readonly string[]): void {
  if (missing.length === 0) return;
  const note = `missing ${missing.join(', ')}: run .ci/wine-setup`;
  if (process.env.MODEMATCH_FULL_TESTS === '1') throw new Error(note);
  context.skip(note);
}
