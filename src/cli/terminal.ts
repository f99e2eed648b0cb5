/** Lines and tables, in which text from files and their names is safe for a terminal. */

/** Control characters, and those that turn text round, are shown as escapes. */
export function printable(text: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, escaped);
}

/** One line on standard error. */
export function complain(message: string): void {
  console.error(`modematch: ${printable(message)}`);
}

export function warn(warning: string): void {
  complain(`warning: ${warning}`);
}

/** Lines on standard output. */
export function say(...lines: string[]): void {
  for (const line of lines) console.log(printable(line));
}

/** Prints rows in columns. */
export function printTable(rows: readonly (readonly string[])[]): void {
  const cells = rows.map((row) => row.map(printable));
  const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  const widths = (cells[0] ?? []).map((_, column) => widthOf(column));
  for (const row of cells) {
    const padded = row.map((cell, column) => cell.padEnd(widths[column] ?? 0));
    console.log(padded.join('  ').trimEnd());
  }
}

/** The escapes of `printable` are also JSON's, so the values stay as they are. */
export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2).split('\n').map(printable).join('\n'));
}
