import { UINT_MAX } from '../modes/rate.ts';
import { quote } from '../problems.ts';

export function isWholeNumberIn(text: string, least: number, most: number): boolean {
  return /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most;
}

/** The value of a flag that counts from 1, if it is given. */
export function wholeNumber(flag: string, text: string | undefined, max: number = UINT_MAX): number | undefined {
  if (text === undefined) return undefined;
  if (isWholeNumberIn(text, 1, max)) return Number(text);
  throw new Error(`${flag} is ${quote(text)}. Give a whole number from 1 to ${max}.`);
}
