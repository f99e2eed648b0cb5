/** Reads and extends the dd_mode_remapping line of a sunshine.conf. */
import { Problem, quote } from '../problems.ts';
import { parseJson } from '../schema/json.ts';
import { findSetting } from '../sources/sunshine-settings.ts';
import { textFile } from './text-file.ts';

const KEY = 'dd_mode_remapping';
/** Sunshine needs all three. It uses `mixed` when the client sets both size and rate, as it does by default. */
const LISTS = ['mixed', 'resolution_only', 'refresh_rate_only'];

/** A member that is empty or left out matches any request, or keeps what was requested. */
export interface Row {
  readonly requested_resolution?: string;
  readonly requested_fps?: string;
  readonly final_resolution?: string;
  readonly final_refresh_rate?: string;
}

export interface SunshineConf {
  readonly rows: readonly Row[];
  readonly bytes: Buffer;
  /** As Sunshine reads it. */
  setting(key: string): string | undefined;
  withRows(rows: readonly Row[]): Buffer;
}

const isObject = (value: unknown): boolean => value instanceof Object && !Array.isArray(value);
const isRow = (row: object): boolean => isObject(row) && !Object.values(row).some((value) => value instanceof Object);

function parseTable(value: string): Record<string, Row[] | undefined> {
  try {
    const table = parseJson(value) as Record<string, Row[]>;
    if (isObject(table) && LISTS.every((list) => !(list in table) || table[list]?.every(isRow))) return table;
  } catch {
    // Refused below.
  }
  const cause = `${KEY} is ${quote(value)}, which is not lists of rows in JSON on one line`;
  throw new Problem('unreadable-file', `${cause}. Sunshine cannot read it either: mend the line, or remove it.`);
}

/** The index of the bracket that closes `mixed`, in JSON that has it. Of two, JSON.parse takes the last. */
function endOfMixed(json: string): number {
  let depth = 0;
  let key = '';
  let end = 0;
  // A pattern that repeats for each escape would overflow its stack.
  const unescaped = json.replace(/\\./g, '__');
  for (const { 0: token, index } of unescaped.matchAll(/"[^"]*"|[[\]{}]/g)) {
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    else if (depth === 1) key = JSON.parse(json.slice(index, index + token.length));
    if (token === ']' && depth === 1 && key === 'mixed') end = index;
  }
  return end;
}

export function readSunshineConf(bytes: Buffer): SunshineConf {
  const file = textFile(bytes);
  // A table behind a byte-order mark wins once the mark is gone, which a warning asks for.
  const setting = findSetting(file.text.replace(/^\xef\xbb\xbf/, '   '), KEY);
  const table = setting ? parseTable(setting.value.trimEnd()) : {};

  function withRows(rows: readonly Row[]): Buffer {
    const added = rows.map((row) => JSON.stringify(row)).join(',');
    const missing = LISTS.filter((list) => !table[list]).map((list) => `"${list}":[${list === 'mixed' ? added : ''}]`);
    if (!setting) return file.append([`${KEY} = {${missing.join(',')}}`]);
    const after = (count: number, text: string): string => (count > 0 && text !== '' ? `,${text}` : text);
    const { at, value } = setting;
    const lists: [number, string] = [
      at + value.trimEnd().length - 1,
      after(Object.keys(table).length, missing.join(',')),
    ];
    return table.mixed
      ? file.insert([at + endOfMixed(value), after(table.mixed.length, added)], lists)
      : file.insert(lists);
  }

  return { rows: table.mixed ?? [], bytes, setting: (key) => findSetting(file.text, key)?.value, withRows };
}
