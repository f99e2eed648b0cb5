import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';

/** A new empty folder, removed when the test run ends. */
export function scratchFolder() {
  return mkdtempSync(join(inject('scratchRoot'), 'test-'));
}
