import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setup({ provide }) {
  const root = mkdtempSync(join(tmpdir(), 'modematch-'));
  // PostgreSQL may run as another user.
  chmodSync(root, 0o755);
  provide('scratchRoot', root);
  // Windows keeps a file for a moment after its process has ended.
  return () => rmSync(root, { recursive: true, force: true, maxRetries: 5 });
}
