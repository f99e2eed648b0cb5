import { messageOf, Problem } from '../problems.ts';

/** A profile needs 8 levels. */
const MAX_DEPTH = 32;

const [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x22, 0x5c, 0x5b, 0x5d, 0x7b, 0x7d];

/** The quick test, which every mode passes. */
function hasFewBrackets(text: string): boolean {
  let braces = 0;
  for (let at = text.indexOf('{'); at >= 0 && braces <= MAX_DEPTH; at = text.indexOf('{', at + 1)) braces++;
  return braces <= MAX_DEPTH && !text.includes('[');
}

function nestsTooDeeply(text: string): boolean {
  if (hasFewBrackets(text)) return false;
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) inString = !inString;
    else if (inString) at += code === BACKSLASH ? 1 : 0;
    else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) depth--;
    else if ((code === OPEN_ARRAY || code === OPEN_OBJECT) && ++depth > MAX_DEPTH) return true;
  }
  return false;
}

export function parseJson(text: string): unknown {
  if (nestsTooDeeply(text)) {
    throw new Problem('malformed-json', `The JSON nests more than ${MAX_DEPTH} levels deep. No mode or profile does.`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = messageOf(error).replace(/\p{Cc}+/gu, ' ');
    const lostQuotes = /^\s*('|\{\s*\w)/.test(text);
    const mend = lostQuotes ? 'Names need double quotes; if a shell removed them, send a file' : 'Check its syntax';
    throw new Problem('malformed-json', `The text is not JSON: ${cause}. ${mend}.`);
  }
}
