/** Reads a tool's JSON, which may have prose around it, come twice, or be cut into objects by jq. */
import { parseJson } from '../../../schema/json.ts';

/** The text from the bracket at `start` to its mate, or to the end if it has none. */
function balanced(text: string, start: number): string {
  let [depth, inString] = [0, false];
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === '{' || character === '[') depth++;
    else if ((character === '}' || character === ']') && --depth === 0) return text.slice(start, at + 1);
  }
  return text.slice(start);
}

/** The objects in a text, and the items of its arrays, that have the `mark` somewhere. */
export function* objectsIn(text: string, mark: RegExp): Generator<unknown> {
  const opening = /(?:\[\s{0,64})?\{\s{0,64}"/g;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const json = balanced(text, match.index);
    opening.lastIndex = match.index + json.length;
    // No line end matters in JSON, and without them a wrapped string or number is whole again.
    if (mark.test(json)) yield* [parseJson(json.replaceAll('\n', ''))].flat();
  }
}

/** Undefined if any step of the path is missing. */
export function member(value: unknown, ...path: string[]): unknown {
  return path.reduce((at, key) => (typeof at === 'object' && at !== null ? Reflect.get(at, key) : undefined), value);
}

/** A string, number or boolean as text. Anything else is empty. */
export function textAt(value: unknown, ...path: string[]): string {
  const found = member(value, ...path);
  return found === undefined || typeof found === 'object' ? '' : String(found);
}

export function itemsAt(value: unknown, ...path: string[]): unknown[] {
  const found = member(value, ...path);
  return Array.isArray(found) ? found : [];
}
