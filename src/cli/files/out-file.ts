import { existsSync, readFileSync, renameSync, statSync } from 'node:fs';
import { warn } from '../terminal.ts';
import { replaceFile } from './replace-file.ts';

/** Makes room for a new backup without losing an older one, which may be the only copy of the original. */
function setAside(backup: string): void {
  let number = 1;
  while (existsSync(`${backup}.${number}`)) number++;
  renameSync(backup, `${backup}.${number}`);
}

/** Writes a file, and keeps a `.bak` of one that it replaces. Returns a sentence on what it did. */
export function writeWithBackup(path: string, bytes: Buffer, isFresh: boolean): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  const backup = stats?.isFile() ? `${path}.bak` : undefined;
  if (backup) {
    const old = readFileSync(path);
    if (old.equals(bytes)) return `${path} needs no change.`;
    if (existsSync(backup)) setAside(backup);
    replaceFile(backup, old, stats);
  }
  replaceFile(path, bytes, stats);
  if (backup && isFresh) {
    warn(`${path} is now a fresh file, without what it held. To add to that, give --merge ${backup}.`);
  }
  return backup ? `Wrote ${path}, and kept the old one as ${backup}.` : `Wrote ${path}.`;
}
