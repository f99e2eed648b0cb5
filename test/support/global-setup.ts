import { chmodSync, mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { embeddedBin } from '../../bench/postgres.ts';

export default async function setup({ provide }) {
  const root = mkdtempSync(join(tmpdir(), 'modematch-'));
  // PostgreSQL may run as another user.
  chmodSync(root, 0o755);
  provide('scratchRoot', root);
  provide('postgresBin', await embeddedBin(root));
  // Not rmSync: Vitest ends its workers meanwhile. Windows keeps a file for a moment after its process has ended.
  return () => rm(root, { recursive: true, force: true, maxRetries: 5 });
}
