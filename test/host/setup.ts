import type { TestContext } from 'vitest';
import { FULL, has } from '../support/needs.ts';

/** Skips a slow test unless the full tests run. In those, it fails if it lacks part of its setup. */
export function requireSetup(context: TestContext, missing: readonly string[]): void {
  context.skip(!FULL, 'runs with MODEMATCH_FULL_TESTS=1');
  has(`${missing.join(', ')} from .ci/setup`, missing.length === 0);
}
