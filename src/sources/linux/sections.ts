/** The layout that Linux tools share: a heading for each output, and lines under it. */
import { quote } from '../../problems.ts';
import { type Line, linesOf } from '../lines.ts';
import { type Warn, warnOfIgnoredLine } from '../warnings.ts';

export interface Section {
  readonly heading: RegExpExecArray;
  readonly headingLine: Line;
  readonly lines: Line[];
}

export function* sectionsOf(text: string, headingPattern: RegExp): Generator<Section> {
  let section: Section | undefined;
  for (const line of linesOf(text)) {
    const heading = headingPattern.exec(line.text);
    if (!heading) {
      section?.lines.push(line);
      continue;
    }
    if (section) yield section;
    section = { heading, headingLine: line, lines: [] };
  }
  if (section) yield section;
}

/** The first word after `name:` at the start of a line. */
export function settingOf({ lines }: Section, name: string): string | undefined {
  const line = lines.find(({ text }) => text.startsWith(`${name}:`));
  return line && /\S+/.exec(line.text.slice(name.length + 1))?.[0];
}

/**
 * The lines that match. Tools print modes in one indented run, so after a gap or other text an unindented one is prose.
 * An indented one counts, though the text may have been a wish or another output's heading.
 */
export function* modeLines(lines: Iterable<Line>, pattern: RegExp, warn: Warn): Generator<[Line, RegExpExecArray]> {
  let state: 'before' | 'within' | 'after' = 'before';
  let prose: Line | undefined;
  for (const line of lines) {
    const match = pattern.exec(line.text);
    // A line without letters, such as "...", does not end the run.
    const words = !match && /\p{L}/u.test(line.text);
    if (state === 'within' && (words || line.apart)) state = 'after';
    if (!match) {
      if (state === 'after' && words && !line.indented) prose = line;
    } else if (state === 'after' && !line.indented) {
      warnOfIgnoredLine(line, 'stands apart from the list of modes', warn);
    } else {
      if (prose) warn(`Line ${line.number}: the modes after ${quote(prose.text)} are taken as more of the list above.`);
      [state, prose] = ['within', undefined];
      yield [line, match];
    }
  }
}

/** The words of lines that were one before they were wrapped. Two halves that make a `whole` word are one again. */
export function* unwrappedWords(lines: readonly Line[], whole: RegExp): Generator<{ word: string; line: number }> {
  let last: { word: string; line: number } | undefined;
  for (const { text, number, indented } of lines) {
    for (const { 0: piece, index } of text.matchAll(/[^ ]+/g)) {
      if (last && index === 0 && !indented && whole.test(last.word + piece)) {
        last.word += piece;
        continue;
      }
      if (last) yield last;
      last = { word: piece, line: number };
    }
  }
  if (last) yield last;
}
