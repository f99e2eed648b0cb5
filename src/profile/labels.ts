import { quote } from '../problems.ts';
import { faultAt } from '../schema/faults.ts';
import { LIMITS } from '../schema/limits.ts';

/** Returns the labels, or throws a Problem if no profile can hold them. */
export function checkLabels(labels: Readonly<Record<string, string>>): Readonly<Record<string, string>> {
  const keys = Object.keys(labels);
  const bad = keys.find((key) => key === '' || key.length > LIMITS.idLength || key.includes('='));
  if (bad !== undefined) {
    const detail = `has a bad key. Give 1 to ${LIMITS.idLength} characters, none of them "="`;
    throw faultAt('body', ['labels', bad], detail, 'invalid-profile');
  }
  if (keys.length > LIMITS.labels) {
    const detail = `would be ${keys.length} with the stored ones. A profile holds at most ${LIMITS.labels}: remove some`;
    throw faultAt('body', ['labels'], detail, 'invalid-profile');
  }
  return labels;
}

/** Splits `key=value` at the first "=". */
export function splitLabel(pair: string): [key: string, value: string] {
  const at = pair.indexOf('=');
  if (at < 1) throw faultAt('parameters', ['label'], `is ${quote(pair)}. Give key=value, such as region=eu-west`);
  return [pair.slice(0, at), pair.slice(at + 1)];
}

/** The labels to put on a profile, from `key=value` pairs. */
export function parseLabels(pairs: readonly string[]): Record<string, string> {
  const labels = new Map<string, string>();
  for (const [key, value] of pairs.map(splitLabel)) {
    if (labels.has(key) && labels.get(key) !== value) {
      throw faultAt('parameters', ['label'], `gives ${quote(key)} two values. A profile holds one for each key`);
    }
    labels.set(key, value);
  }
  return Object.fromEntries(labels);
}
