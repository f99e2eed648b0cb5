import { copyFileSync, existsSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { complain } from '../terminal.ts';

/** Makes room for a new backup without losing an older one, which may be the only copy of the original. */
function setAside(backup: string): void {
  let number = 1;
  while (existsSync(`${backup}.${number}`)) number++;
  renameSync(backup, `${backup}.${number}`);
}

/** Writes a file, and keeps a `.bak` of one that it replaces. Returns a sentence on what it did. */
export function writeWithBackup(path: string, bytes: Buffer, isFresh: boolean): string {
  const backup = statSync(path, { throwIfNoEntry: false })?.isFile() ? `${path}.bak` : undefined;
  if (backup) {
    if (readFileSync(path).equals(bytes)) return `${path} needs no change.`;
    if (existsSync(backup)) setAside(backup);
    copyFileSync(path, backup);
  }
  // In place, so that the file keeps its owner, permissions and links.
  writeFileSync(path, bytes);
  if (backup && isFresh) {
    complain(`warning: ${path} is now a fresh file, without what it held. To add to that, give --merge ${backup}.`);
  }
  return backup ? `Wrote ${path}, and kept the old one as ${backup}.` : `Wrote ${path}.`;
}
