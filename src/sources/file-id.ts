import { parse } from 'node:path';
import { Problem, quote } from '../problems.ts';
import { LIMITS } from '../schema/limits.ts';

/** The base name without its last extension, as a profile id: "My Monitor (1).bin" gives "My-Monitor-1". */
export function idFromFileName(path: string): string {
  const { name, base } = parse(path);
  const unaccented = name.normalize('NFKD').replace(/\p{M}/gu, '');
  // Only the runs that hold a foreign character change, so a name that is an id already stays as it is.
  const id = unaccented
    .replace(/[^A-Za-z0-9._]+/g, (run) => (/^-+$/.test(run) ? run : ' '))
    .replace(/^[^A-Za-z0-9]+/, '')
    .slice(0, LIMITS.idLength)
    .trimEnd()
    .replaceAll(' ', '-');
  if (id === '') {
    const detail = `The file name ${quote(base)} has no letter A-Z or digit to make an id from. Rename the file.`;
    throw new Problem('invalid-request', detail);
  }
  return id;
}
