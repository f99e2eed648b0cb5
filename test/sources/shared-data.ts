import { existsSync, readFileSync } from 'node:fs';
import { has } from '../support/needs.ts';

const ROOT = new URL('../../../shared/data/', import.meta.url);

/** Other people's files lie beside the checkout. */
export const withoutSharedData = !has('the data in ../shared', existsSync(ROOT));

export function sharedFile(path: string): Buffer {
  return readFileSync(new URL(path, ROOT));
}
