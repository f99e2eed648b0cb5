/** Writes a match as JSON.stringify would, but faster: all that follows the mode's numbers comes ready-made. */
import { lowestBit } from '../display/bits.ts';
import type { Answer } from '../display/closest-match.ts';
import { FORMATS } from '../display/dxgi-formats.ts';
import { MEMBERS } from '../display/mode.ts';
import { variantBit } from '../display/variants.ts';

const KEPT_TAILS = 4096;
const tails = new Map<number, string>();

/** From the end of the rate to the end of `differs`. */
function tailOf({ mode, exact, differs }: Answer): string {
  let key = (FORMATS.numberOf(mode.format) * 32 + lowestBit(variantBit(mode))) << MEMBERS.length;
  for (const member of differs) key |= 1 << MEMBERS.indexOf(member);
  let tail = tails.get(key);
  if (tail === undefined) {
    const json = JSON.stringify({ mode, exact, differs });
    tail = json.slice(json.indexOf('}'), -1);
    if (tails.size === KEPT_TAILS) tails.clear();
    tails.set(key, tail);
  }
  return tail;
}

export function answerJson(answer: Answer): string {
  if (answer.steps !== undefined || answer.alternatives !== undefined) return JSON.stringify(answer);
  const { width, height, refreshRate } = answer.mode;
  const size = `{"mode":{"width":${width},"height":${height},"refreshRate":{"numerator":`;
  const end = answer.fit ? `,"fit":${JSON.stringify(answer.fit)}}` : '}';
  return `${size}${refreshRate.numerator},"denominator":${refreshRate.denominator}${tailOf(answer)}${end}`;
}
