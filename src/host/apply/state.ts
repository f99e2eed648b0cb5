/** What `restore` needs, in one file for each display server. */
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import type { Timing } from '../../modes/mode.ts';
import { messageOf } from '../../problems.ts';
import { member } from '../../sources/linux/wayland/json.ts';
import type { LiveMode, Place } from '../../sources/system.ts';

/** One output of the layout. 0.2.0 saved only the stream's, and no place. */
export interface Saved {
  readonly output: string;
  /** The mode to go back to. Missing if the output was off. */
  readonly before?: LiveMode;
  readonly place?: Place;
  /** Whether `before` may have been listed only while it was set, as a custom mode of wlroots is. */
  readonly isCustom?: boolean;
  /** The mode that `apply` left, or null for off. Missing while a change is under way, or if it failed or was cut short. */
  readonly applied?: LiveMode | null;
  /** Each is noted before it is made. */
  readonly added: readonly Timing[];
  /** It is no stream's output. */
  readonly isBystander?: boolean;
}

export function userFolder(variable: string, belowHome: string): string {
  const given = process.env[variable];
  return given && isAbsolute(given) ? given : join(homedir(), belowHome);
}

export function stateFolder(): string {
  const isWindows = process.platform === 'win32';
  return join(
    isWindows ? userFolder('LOCALAPPDATA', 'AppData/Local') : userFolder('XDG_STATE_HOME', '.local/state'),
    'modematch',
  );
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

function isPlace(place: unknown): boolean {
  const [x, y, scale, transform, extra = []] = ['x', 'y', 'scale', 'transform', 'extra'].map((key) =>
    member(place, key),
  );
  return (
    [x, y, scale].every(Number.isFinite) &&
    Array.isArray(extra) &&
    [transform, ...extra].every((word) => typeof word === 'string')
  );
}

/** By hand, since loading a schema's validator would double the time that `apply` takes. */
function isSaved(entry: unknown): entry is Saved {
  const given = (...keys: string[]): unknown[] => keys.flatMap((key) => member(entry, key) ?? []);
  const isEntry = typeof member(entry, 'output') === 'string' && Array.isArray(member(entry, 'added'));
  return isEntry && given('before', 'applied', 'added').every(isMode) && given('place').every(isPlace);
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

/** The file is whole whenever the process is killed. */
export function writeState(file: string, entries: readonly Saved[]): void {
  try {
    if (entries.length === 0) return void rmSync(file, { force: true });
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(`${file}.new`, `${JSON.stringify(entries, null, 2)}\n`, { flush: true });
    renameSync(`${file}.new`, file);
  } catch (error) {
    throw new Error(`The display's state cannot be saved in ${file}: ${messageOf(error)}.`, { cause: error });
  }
}
