import { UINT_MAX } from '../modes/rate.ts';
import { quote } from '../problems.ts';

/** The value of a flag that counts from 1, if it is given. */
export function wholeNumber(flag: string, text: string | undefined, max: number = UINT_MAX): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= max) return Number(text);
  throw new Error(`${flag} is ${quote(text)}. Give a whole number from 1 to ${max}.`);
}
