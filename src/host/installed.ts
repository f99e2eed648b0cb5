import { createRequire } from 'node:module';
import { join } from 'node:path';

/** The absolute path of a file in dist/. It is found by the package's name, since `apply` runs from a bundle. */
export function installed(file: string): string {
  return join(createRequire(import.meta.url).resolve('modematch/package.json'), '../dist', file);
}
