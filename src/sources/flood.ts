/** Readers keep an object for each line, mode and word. Within the size limit, millions would fill the heap. */
import { Problem } from '../problems.ts';

/** Room for the most modes that a file may give, in the wordiest layout. */
export const MAX_PIECES = 500_000;

export function checkPieceCount(count: number): void {
  if (count <= MAX_PIECES) return;
  const detail = `The text has more than ${MAX_PIECES} lines, numbers and fields. Send the listing alone.`;
  throw new Problem('unreadable-file', detail);
}

export function refuseFlood(text: string): void {
  // The end of a line that is not blank, a size or a rate, or a field.
  const piece = /\S[^\S\n]*\n|\d[x.]\d|,/g;
  for (let count = 1; piece.test(text); count++) checkPieceCount(count);
}
