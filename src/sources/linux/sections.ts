/** The layout that Linux tools share: a heading for each output, and lines under it. */
import { checkPieceCount, MAX_PIECES } from '../flood.ts';
import { type Line, linesOf } from '../lines.ts';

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

/** The lines that match. Tools print modes in one indented run, so after other text an unindented one is prose. */
export function* modeLines(lines: readonly Line[], pattern: RegExp): Generator<[Line, RegExpExecArray]> {
  let state: 'before' | 'within' | 'after' = 'before';
  for (const line of lines) {
    const match = pattern.exec(line.text);
    if (match && (state !== 'after' || line.indented)) {
      state = 'within';
      yield [line, match];
    } else if (state === 'within') state = 'after';
  }
}

/** The words of lines that were one before they were wrapped. Two halves that make a `word` are one again. */
export function unwrappedWords(lines: readonly Line[], word: RegExp): { word: string; line: number }[] {
  const words: { word: string; line: number }[] = [];
  for (const { text, number, indented } of lines) {
    for (const [index, piece] of text.split(/ +/, MAX_PIECES + 1).entries()) {
      const last = words.at(-1);
      if (last && index === 0 && !indented && word.test(last.word + piece)) last.word += piece;
      else checkPieceCount(words.push({ word: piece, line: number }));
    }
  }
  return words;
}
