/** The settings of a sunshine.conf, as Sunshine reads them. */

export interface Setting {
  readonly key: string;
  /** It ends with its line or at a comment, and keeps the spaces before that. A list ends at its bracket. */
  readonly value: string;
  /** The value's index in the text. */
  readonly at: number;
  /** A list that lacks its bracket, and so swallows the rest of the file. */
  readonly isUnclosed?: boolean;
}

/** Sunshine counts brackets even in strings and comments. */
function listAt(text: string, at: number): Pick<Setting, 'value' | 'isUnclosed'> {
  for (let [end, depth] = [at, 0]; end < text.length; end++) {
    if (text[end] === '[') depth++;
    else if (text[end] === ']' && --depth === 0) return { value: text.slice(at, end + 1) };
  }
  return { value: text.slice(at), isUnclosed: true };
}

/** A byte-order mark becomes part of the first key. */
export function* settingsIn(text: string): Generator<Setting> {
  const line = /^([ \t]*([^\s#=]+)[ \t]*=[ \t]*)(?=[^ \t\r\n])([^#\r\n]*)/gm;
  for (let match = line.exec(text); match; match = line.exec(text)) {
    const [, start = '', key = '', value = ''] = match;
    const at = match.index + start.length;
    const setting = { key, at, ...(value.startsWith('[') ? listAt(text, at) : { value }) };
    line.lastIndex = at + setting.value.length;
    yield setting;
  }
}

/** Of two equal keys the first wins. */
export function findSetting(text: string, key: string): Setting | undefined {
  for (const setting of settingsIn(text)) if (setting.key === key) return setting;
  return undefined;
}
