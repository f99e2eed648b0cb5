/** What `apply` and `agent` share: the flags that say how a mode may be set, and the sentence on what was. */

import type { Command } from 'commander';
import type { Applied } from '../host/apply/apply.ts';
import type { Wish } from '../host/apply/plan.ts';
import { DEFAULT_ALIGN } from '../streaming/advice/advice.ts';
import { timingText } from '../streaming/advice/rules.ts';
import { wholeNumber } from './whole-number.ts';

export interface DisplayFlags {
  readonly output?: string;
  readonly maxWidth?: string;
  readonly maxHeight?: string;
  readonly align?: string;
  readonly add?: boolean;
  readonly only?: boolean;
}

export function addDisplayFlags(command: Command): Command {
  return command
    .option('--max-width <pixels>', "an encoder's limit")
    .option('--max-height <pixels>', "an encoder's limit")
    .option('--add', "make the client's own mode, where the system can")
    .option('--only', 'switch the other outputs off for the stream (Linux)');
}

export function displayWishOf({ output, add, only, ...limits }: DisplayFlags): Omit<Wish, 'client'> {
  return {
    output,
    add,
    only,
    maxWidth: wholeNumber('--max-width', limits.maxWidth),
    maxHeight: wholeNumber('--max-height', limits.maxHeight),
    align: wholeNumber('--align', limits.align) ?? DEFAULT_ALIGN,
  };
}

export function appliedText({ output, before, mode, fit, added, switchedOff }: Applied, isDry?: boolean): string {
  const [from, to, went] = [before ? timingText(before) : 'off', timingText(mode), isDry ? 'would go' : 'went'];
  const change = from === to ? `stays in ${to}` : `${went} from ${from} to ${to}`;
  const others = switchedOff ? ` ${switchedOff.join(', ')} ${went} off.` : '';
  return `${output} ${change}${added ? ', a new mode' : ''}. Score: ${fit.score.toFixed(3)}.${others}`;
}
