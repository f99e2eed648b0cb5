import { existsSync, readFileSync } from 'node:fs';

const ROOT = new URL('../../../shared/data/', import.meta.url);

/** Other people's files lie beside the checkout. A full run fails without them; any other skips their tests. */
export const withoutSharedData = !existsSync(ROOT) && process.env.MODEMATCH_FULL_TESTS !== '1';

export function sharedFile(path: string): Buffer {
  return readFileSync(new URL(path, ROOT));
}
