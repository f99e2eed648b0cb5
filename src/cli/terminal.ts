/** Text from files and their names, made safe for a terminal. */

/** Control characters, and those that turn text round, are shown as escapes. */
export function printable(text: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, escaped);
}

/** One line on standard error. */
export function complain(message: string): void {
  console.error(`modematch: ${printable(message)}`);
}
