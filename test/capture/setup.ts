import type { TestContext } from 'vitest';
import { has } from '../support/needs.ts';

/** Skips a test that lacks part of its setup, or fails it where every test must run. */
export function requireSetup(context: TestContext, missing: readonly string[]): void {
  const what = `${missing.join(', ')} from .ci/setup`;
  context.skip(!has(what, missing.length === 0), `needs ${what}`);
}
