/** Sunshine's file on this machine. */
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { userFolder } from '../../host/apply/state.ts';
import { messageOf } from '../../problems.ts';
import { writeWithBackup } from '../files/out-file.ts';

export function usualConfFile(): string {
  return process.platform === 'win32'
    ? join(process.env.ProgramFiles ?? 'C:\\Program Files', 'Sunshine', 'config', 'sunshine.conf')
    : join(userFolder('XDG_CONFIG_HOME', '.config'), 'sunshine', 'sunshine.conf');
}

/** Byte by byte, so that any encoding is written back as it was. Undefined if there is no such file. */
export function readConf(file: string): string | undefined {
  try {
    return existsSync(file) ? readFileSync(file, 'latin1') : undefined;
  } catch (error) {
    throw new Error(`Cannot read ${file}: ${messageOf(error)}.`, { cause: error });
  }
}

/** Returns a sentence on what it did. */
export function editConf(file: string, edit: (text: string) => string, isDry = false): string {
  const mayCreate = basename(file) === 'sunshine.conf' && existsSync(dirname(file));
  if (!mayCreate && !existsSync(file)) throw new Error(`There is no ${file}. Start Sunshine once, or name its file.`);
  const text = readConf(file) ?? '';
  let edited: string;
  try {
    edited = edit(text);
  } catch (error) {
    throw new Error(`${file} is left as it was. ${messageOf(error)}`, { cause: error });
  }
  if (edited === text) return `${file} needs no change.`;
  if (isDry) return `${file} would change.`;
  return `${writeWithBackup(file, Buffer.from(edited, 'latin1'), false)} Restart Sunshine.`;
}
