export interface Line {
  /** Counted from 1. */
  readonly number: number;
  /** Without the space around it. */
  readonly text: string;
  readonly indented: boolean;
}

/** The lines that are not blank, of a text whose lines end in "\n". */
export function* linesOf(whole: string): Generator<Line> {
  for (let start = 0, number = 1; start < whole.length; number++) {
    const newline = whole.indexOf('\n', start);
    const end = newline < 0 ? whole.length : newline;
    const text = whole.slice(start, end).trim();
    if (text !== '') yield { number, text, indented: whole[start] === ' ' };
    start = end + 1;
  }
}

/** Only the line ends of a text, so that the lines after it keep their numbers. */
export function blanked(text: string): string {
  return text.replace(/[^\n]+/g, '');
}
