import { messageOf, Problem } from '../problems.ts';

/** A profile needs 8 levels. */
const MAX_DEPTH = 32;
/** A profile has an object or array for every 35 characters at most. */
const MIN_OBJECT_LENGTH = 16;
const FEW_OBJECTS = 65_536;

const [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x22, 0x5c, 0x5b, 0x5d, 0x7b, 0x7d];

/** The quick test, which every mode passes. */
function hasFewBrackets(text: string): boolean {
  let braces = 0;
  for (let at = text.indexOf('{'); at >= 0 && braces <= MAX_DEPTH; at = text.indexOf('{', at + 1)) braces++;
  return braces <= MAX_DEPTH && !text.includes('[');
}

/** Finds, without building it, JSON that would overflow the stack or take thirty times its length in memory. */
function excessIn(text: string): string | undefined {
  if (hasFewBrackets(text)) return undefined;
  let [depth, opened, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) inString = !inString;
    else if (inString) at += code === BACKSLASH ? 1 : 0;
    else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) depth--;
    else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
      if (++depth > MAX_DEPTH) return `nests more than ${MAX_DEPTH} levels deep`;
      opened++;
    }
  }
  const isDense = opened > FEW_OBJECTS && opened > text.length / MIN_OBJECT_LENGTH;
  return isDense ? `holds ${opened} objects and arrays with next to nothing in them` : undefined;
}

export function parseJson(text: string): unknown {
  const excess = excessIn(text);
  if (excess) throw new Problem('malformed-json', `The JSON ${excess}. No mode or profile does.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = messageOf(error).replace(/\p{Cc}+/gu, ' ');
    const lostQuotes = /^\s*('|\{\s*\w)/.test(text);
    const mend = lostQuotes ? 'Names need double quotes; if a shell removed them, send a file' : 'Check its syntax';
    throw new Problem('malformed-json', `The text is not JSON: ${cause}. ${mend}.`);
  }
}
