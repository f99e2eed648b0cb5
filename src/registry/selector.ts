/** Kubernetes' label selectors, and `label=key=value`, as lists of requirements that must all hold. */
import { type Problem, quote } from '../problems.ts';
import { splitLabel } from '../profile/labels.ts';
import { faultAt } from '../schema/faults.ts';
import { LIMITS } from '../schema/limits.ts';

/** The whole numbers between two bounds. */
export interface Range {
  readonly above: bigint;
  readonly below: bigint;
}

/** The profile has the key with one of the values, with one in the range, or with any; or, if `negated`, it has not. */
export interface Requirement {
  readonly key: string;
  readonly values?: ReadonlySet<string>;
  readonly range?: Range;
  readonly negated: boolean;
}

export interface LabelQuery {
  /** `key=value` pairs. */
  readonly label?: readonly string[];
  readonly selector?: string;
}

/** Each one costs a pass over the fleet. */
const MAX_REQUIREMENTS = 64;

const TOKEN = /[!=]=|[=!,()<>]|[^\s=!,()<>]+/g;
const SIGN = /^[=!,()<>]/;

const INT64: Range = { above: -(2n ** 63n) - 1n, below: 2n ** 63n };

/** Kubernetes compares decimal 64-bit integers, and nothing else. */
function integerOf(text: string): bigint | undefined {
  const number = /^[+-]?\d+$/.test(text) ? BigInt(text) : INT64.below;
  return number > INT64.above && number < INT64.below ? number : undefined;
}

/** A comparison reads every value of its key, so those of one key become one. */
function withRangesJoined(requirements: readonly Requirement[]): Requirement[] {
  const ranges = new Map<string, Range>();
  for (const { key, range } of requirements) {
    if (range === undefined) continue;
    const { above, below } = ranges.get(key) ?? INT64;
    ranges.set(key, {
      above: above > range.above ? above : range.above,
      below: below < range.below ? below : range.below,
    });
  }
  const joined = [...ranges].map(([key, range]) => ({ key, range, negated: false }));
  return [...requirements.filter(({ range }) => !range), ...joined];
}

function parseSelector(text: string): Requirement[] {
  const tokens = [...text.matchAll(TOKEN)];
  let at = 0;

  function unexpected(wanted: string): Problem {
    const token = tokens[at];
    const found = token
      ? `has ${quote(token[0])} at character ${token.index + 1}`
      : `ends after character ${text.length}`;
    return faultAt('parameters', ['selector'], `is ${quote(text)}, which ${found}. Give ${wanted} there`);
  }
  function take(...signs: string[]): boolean {
    const found = signs.includes(tokens[at]?.[0] as string);
    if (found) at++;
    return found;
  }
  /** A value may be empty. */
  function word(): string {
    const token = tokens[at]?.[0];
    if (token === undefined || SIGN.test(token)) return '';
    at++;
    return token;
  }
  function set(): Set<string> {
    if (!take('(')) throw unexpected('"(" and a list of values');
    const values = [word()];
    while (take(',')) values.push(word());
    if (!take(')')) throw unexpected('"," or ")"');
    return new Set(values);
  }
  function bound(): bigint {
    const number = integerOf(tokens[at]?.[0] ?? '');
    if (number === undefined) throw unexpected('a whole number of up to 64 bits');
    at++;
    return number;
  }
  function requirement(): Requirement {
    const negated = take('!');
    const key = word();
    if (key === '') throw unexpected("a label's key");
    if (negated) return { key, negated };
    if (take('=', '==')) return { key, values: new Set([word()]), negated: false };
    if (take('!=')) return { key, values: new Set([word()]), negated: true };
    if (take('in')) return { key, values: set(), negated: false };
    if (take('notin')) return { key, values: set(), negated: true };
    if (take('>')) return { key, range: { ...INT64, above: bound() }, negated: false };
    if (take('<')) return { key, range: { ...INT64, below: bound() }, negated: false };
    if (at < tokens.length && tokens[at]?.[0] !== ',') throw unexpected('=, !=, >, <, in, notin or ","');
    return { key, negated: false };
  }

  if (tokens.length === 0) return [];
  const requirements = [requirement()];
  while (take(',')) requirements.push(requirement());
  if (at < tokens.length) throw unexpected('"," or nothing');
  if (requirements.length <= MAX_REQUIREMENTS) return withRangesJoined(requirements);
  throw faultAt(
    'parameters',
    ['selector'],
    `has ${requirements.length} requirements. Give at most ${MAX_REQUIREMENTS}`,
  );
}

export function requirementsOf({ label = [], selector = '' }: LabelQuery): Requirement[] {
  const stray = label.find((pair) => !pair.includes('=') && /^!|\(/.test(pair));
  if (stray) throw faultAt('parameters', ['label'], `is ${quote(stray)}. Give key=value, or send it as selector`);
  const pairs = [...new Set(label)]
    .map(splitLabel)
    .map(([key, value]) => ({ key, values: new Set([value]), negated: false }));
  // No profile has more labels than the limit, so one pair more already selects nothing.
  return [...pairs.slice(0, LIMITS.labels + 1), ...parseSelector(selector)];
}

export function isWithin(value: string, { above, below }: Range): boolean {
  const number = integerOf(value);
  return number !== undefined && number > above && number < below;
}
