export interface Line {
  /** Counted from 1. */
  readonly number: number;
  /** Without the space around it. */
  readonly text: string;
  readonly indented: boolean;
  /** Has more blank lines above it than the line before has. Some pastes have one above every line. */
  readonly apart: boolean;
}

/** The lines that are not blank, of a text whose lines end in "\n". */
export function* linesOf(whole: string): Generator<Line> {
  let [numberAbove, gapAbove] = [0, 1];
  for (let start = 0, number = 1; start < whole.length; number++) {
    const newline = whole.indexOf('\n', start);
    const end = newline < 0 ? whole.length : newline;
    const text = whole.slice(start, end).trim();
    if (text !== '') {
      const gap = number - numberAbove;
      yield { number, text, indented: whole[start] === ' ', apart: gap > gapAbove };
      [numberAbove, gapAbove] = [number, gap];
    }
    start = end + 1;
  }
}

/** Only the line ends of a text, so that the lines after it keep their numbers. */
export function blanked(text: string): string {
  return text.replace(/[^\n]+/g, '');
}
