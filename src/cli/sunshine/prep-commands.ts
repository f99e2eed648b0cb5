/** Puts the hook into the text of a sunshine.conf, or takes it out. All other characters stay. */
import { quote } from '../../problems.ts';
import { member, textAt } from '../../sources/linux/wayland/json.ts';
import { findSetting, type Setting, settingsIn } from '../../sources/sunshine-settings.ts';

export const PREP_KEY = 'global_prep_cmd';
/** Marks a line that was not there before, and so goes with the hook. */
const OUR_NOTE = ' # added by modematch';
const OUR_EMPTY_LINE = `${PREP_KEY} = \\[\\]${OUR_NOTE}`;
const EMPTIED = new RegExp(`^${OUR_EMPTY_LINE}(\\r\\n?|\\n)|(\\r\\n?|\\n|^)${OUR_EMPTY_LINE}(?![\\s\\S])`, 'm');
/** Node.js and our script wherever they were then, or the command by its name. Not a user's command that calls it. */
const OUR_PROGRAM = /^((?:"[^"]*"|\S+) )?("[^"]*|\S*)(dist[\\/]cli\.js|\bmodematch(\.cmd)?)"?(?= apply( |$))/;

interface Item {
  readonly start: number;
  readonly end: number;
  readonly isOurs: boolean;
}

interface List {
  /** The file's text with the list's comments blanked. */
  readonly plain: string;
  readonly at: number;
  readonly items: readonly Item[];
}

function isHook(command: unknown): boolean {
  const [program] = OUR_PROGRAM.exec(textAt(command, 'do')) ?? [];
  return program !== undefined && textAt(command, 'undo') === `${program} restore`;
}

function commandsIn(json: string, written: string): unknown[] {
  try {
    const commands: unknown = JSON.parse(json);
    if (Array.isArray(commands) && commands.every((each) => member(each, 'constructor') === Object)) return commands;
  } catch {
    // Refused below.
  }
  const hint = written === json ? '' : ' A "#" starts a comment, even in a string.';
  throw new Error(
    `${PREP_KEY} is ${quote(Buffer.from(written, 'latin1').toString())}, which is no list of commands in JSON.${hint} Mend or remove it.`,
  );
}

function listOf(text: string, { at, value }: Setting): List {
  const json = value.replace(/#[^\r\n]*/g, (comment) => ' '.repeat(comment.length));
  const commands = commandsIn(json, value);
  const items: Item[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of json.replace(/\\./g, '__').matchAll(/"[^"]*"|[{}]/g)) {
    if (token === '{' && depth++ === 0) start = at + index;
    if (token !== '}' || --depth > 0) continue;
    items.push({ start, end: at + index + 1, isOurs: isHook(commands[items.length]) });
  }
  return { plain: text.slice(0, at) + json, at, items };
}

/** Undefined if the file has none. Throws if Sunshine could not read it. */
function prepCommands(text: string): List | undefined {
  if (text.includes('\0'))
    throw new Error('It is in UTF-16 or no text, and Sunshine cannot read that. Save it as UTF-8.');
  const unclosed = [...settingsIn(text)].find(({ isUnclosed }) => isUnclosed);
  if (unclosed) throw new Error(`The list of ${quote(unclosed.key)} lacks its closing "]". Mend it.`);
  const setting = findSetting(text, PREP_KEY);
  return setting && listOf(text, setting);
}

const spliced = (text: string, start: number, end: number, put = ''): string =>
  text.slice(0, start) + put + text.slice(end);

/** With the comma before it, or else the one after it. */
function withoutItem(text: string, { plain, items }: List, item: Item): string {
  const { start, end } = item;
  if (items.length === 1) return spliced(text, start, end);
  if (item === items[0]) {
    const comma = plain.indexOf(',', end);
    return spliced(spliced(text, comma, comma + 1), start, end);
  }
  const comma = plain.lastIndexOf(',', start);
  return spliced(spliced(text, start, end), comma, comma + 1);
}

export function withoutHook(text: string): string {
  const list = prepCommands(text);
  const ours = list?.items.find(({ isOurs }) => isOurs);
  return list && ours ? withoutHook(withoutItem(text, list, ours)) : text.replace(EMPTIED, '');
}

/** A new hook comes last, since another command may be what makes the stream's display. */
export function withHook(text: string, hook: string): string {
  const list = prepCommands(text);
  if (list === undefined) {
    const [line, lineEnd] = [`${PREP_KEY} = [${hook}]${OUR_NOTE}`, /\r\n?|\n/.exec(text)?.[0] ?? '\n'];
    return /(^|[\r\n])$/.test(text) ? text + line + lineEnd : text + lineEnd + line;
  }
  const [ours, spare] = list.items.filter(({ isOurs }) => isOurs);
  if (spare) return withHook(withoutItem(text, list, spare), hook);
  if (ours) return spliced(text, ours.start, ours.end, hook);
  const end = list.items.at(-1)?.end;
  return end ? spliced(text, end, end, `,${hook}`) : spliced(text, list.at + 1, list.at + 1, hook);
}
