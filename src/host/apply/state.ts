/** What `restore` needs, in one file for each display server. */
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import type { Timing } from '../../modes/mode.ts';
import { messageOf } from '../../problems.ts';
import { member } from '../../sources/linux/wayland/json.ts';
import type { LiveMode } from '../systems/system.ts';

export interface Saved {
  readonly output: string;
  /** The mode to go back to. */
  readonly before: LiveMode;
  /** Whether `before` may have been listed only while it was set, as a custom mode of wlroots is. */
  readonly isCustom?: boolean;
  /** The mode that `apply` left. Missing while a change is under way, or if it failed or was cut short. */
  readonly applied?: LiveMode;
  /** Each is noted before it is made. */
  readonly added: readonly Timing[];
}

function stateFolder(): string {
  const [given, usual] =
    process.platform === 'win32'
      ? [process.env.LOCALAPPDATA, 'AppData/Local']
      : [process.env.XDG_STATE_HOME, '.local/state'];
  return join(given && isAbsolute(given) ? given : join(homedir(), usual), 'modematch');
}

export function stateFile(session: string): string {
  return join(stateFolder(), `${session.replace(/[^\w-]+/g, '-')}.json`);
}

/** Of all the user's display servers. */
export function stateFiles(): string[] {
  const names = existsSync(stateFolder()) ? readdirSync(stateFolder()) : [];
  return names.filter((name) => name.endsWith('.json')).map((name) => join(stateFolder(), name));
}

function isMode(mode: unknown): boolean {
  const paths = [['width'], ['height'], ['refreshRate', 'numerator'], ['refreshRate', 'denominator']];
  return paths.map((path) => member(mode, ...path)).every((part) => Number.isSafeInteger(part) && Number(part) > 0);
}

/** By hand, since loading a schema's validator would double the time that `apply` takes. */
function isSaved(entry: unknown): entry is Saved {
  const [output, before, applied, added] = ['output', 'before', 'applied', 'added'].map((key) => member(entry, key));
  return typeof output === 'string' && Array.isArray(added) && [before, applied ?? before, ...added].every(isMode);
}

/** Undefined if the file is damaged. */
export function readState(file: string): Saved[] | undefined {
  if (!existsSync(file)) return [];
  try {
    const entries: unknown = JSON.parse(readFileSync(file, 'utf8').trim());
    return Array.isArray(entries) && entries.every(isSaved) ? entries : undefined;
  } catch {
    return undefined;
  }
}

/** Replaces an output's entry, or with none forgets it. The file is whole whenever the process is killed. */
export function writeState(file: string, output: string, saved?: Saved): void {
  const entries = (readState(file) ?? []).filter((entry) => entry.output !== output).concat(saved ?? []);
  try {
    if (entries.length === 0) return void rmSync(file, { force: true });
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(`${file}.new`, `${JSON.stringify(entries, null, 2)}\n`, { flush: true });
    renameSync(`${file}.new`, file);
  } catch (error) {
    throw new Error(`The display's state cannot be saved in ${file}: ${messageOf(error)}.`, { cause: error });
  }
}
