/** Opens the file of a SQLite database, or says why it cannot be. */
import { accessSync, constants, existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';
import type { EngineOptions } from './engine.ts';

function allows(path: string, access: number): boolean {
  try {
    accessSync(path, access);
    return true;
  } catch {
    return false;
  }
}

/** SQLite makes two files beside a database even to read it. This way it makes none, and takes no lock. */
function openBackup(path: string): DatabaseSyncInstance {
  const url = pathToFileURL(path).href;
  if (!existsSync(`${path}-wal`)) return new DatabaseSync(`${url}?immutable=1`, { readOnly: true });
  // `immutable` would pass over the writes in the log.
  const file = new DatabaseSync(`${url}?vfs=${process.platform === 'win32' ? 'win32' : 'unix'}-none`, {
    readOnly: true,
  });
  file.exec('pragma locking_mode = exclusive');
  return file;
}

/** `path` is absolute, so that SQLite takes no name for a URL or for memory. */
export function openFile(path: string, { create, warn }: EngineOptions): DatabaseSyncInstance {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats === undefined && !create) throw new Error('There is no such file.');
  if (stats?.isDirectory()) throw new Error('It is a folder. Give the path of a file, such as modematch.db in it.');
  if (stats && !allows(path, constants.R_OK)) throw new Error('This user may not read the file.');
  if (stats?.size === 0 && create) {
    warn(`The database file ${path} is empty, so a new registry starts in it. If it held one, restore a backup.`);
  }
  mkdirSync(dirname(path), { recursive: true });
  // Every process that has the database open shares these files.
  const inUse = existsSync(`${path}-shm`) && existsSync(`${path}-wal`);
  const folderWritable = allows(dirname(path), constants.W_OK);
  if (!create && !inUse && !(folderWritable && allows(path, constants.W_OK))) return openBackup(path);
  if (!inUse && !folderWritable)
    throw new Error('Its folder is read-only for this user, and SQLite keeps a log there.');
  // SQLite's own waiting would block the event loop, and with it every read.
  return new DatabaseSync(path, { timeout: 0 });
}
