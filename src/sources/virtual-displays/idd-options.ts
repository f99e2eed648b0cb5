/** IddSampleDriver's option.txt: the number of outputs, then a line of `width, height, rate` for each mode. */

import type { Timing } from '../../modes/mode.ts';
import { Problem, quote } from '../../problems.ts';
import type { ProfileDocument } from '../../schema/profile.ts';
import { hostDocument, ModeSet, readSide, virtualOutputs } from '../host.ts';
import { type Line, linesOf } from '../lines.ts';
import type { TextKind } from '../text-kind.ts';
import { type Warn, warnOfEarlierListing, warnOfIgnoredLine } from '../warnings.ts';

const MODE_LINE = /^ *\d+ *, *\d+ *, *[\d.]+ *(Hz *)?(, *)?(#|\/\/|$)/im;
const COUNT_LINE = /^(\d+)(?: *(?:#|\/\/).*| [a-z]+)?$/i;
/** A count, then a mode or a comment. */
const START = /^ *\d{1,2} *(#.*)?\n\s*(#|\d+ *, *\d+ *, *\d[^,\n]*$)/m;

/** The driver splits a line at its commas, with no field after a last one, and reads each field's leading digits. */
function readMode(line: Line, warn: Warn): Timing | undefined {
  const fields = line.text.replace(/,$/, '').split(',', 4);
  const [width, height, hz] = fields.map((field) => readSide(/^ *\+?(\d+)/.exec(field)?.[1] ?? ''));
  if (!width || !height || !hz) return void warnOfIgnoredLine(line, 'is not "width, height, rate", each above 0', warn);
  if (fields.length > 3) return void warnOfIgnoredLine(line, 'has a third comma, so the driver skips it', warn);
  if (fields.some((field) => /^ *\+?\d+(\.0*[1-9]|[ /]+\d)/.test(field))) {
    warn(`Line ${line.number}: the driver reads ${quote(line.text)} as ${width}x${height} at ${hz} Hz.`, [line.number]);
  }
  return { width, height, refreshRate: { numerator: hz, denominator: 1 } };
}

/** The line at which the last file starts. A paste may hold it twice: a count between two modes starts it again. */
function lastStartIn(text: string, warn: Warn): number {
  let [start, lastCount, belowMode] = [0, 0, false];
  for (const line of linesOf(text)) {
    if (MODE_LINE.test(line.text)) [start, belowMode] = [lastCount, true];
    else if (belowMode && /^\d{1,2}$/.test(line.text)) lastCount = line.number;
  }
  if (start > 0) warnOfEarlierListing(warn);
  return start;
}

function read(text: string, warn: Warn): ProfileDocument {
  const modes = new ModeSet();
  let count: string | undefined;
  let commented = false;
  const start = lastStartIn(text, warn);
  for (const line of linesOf(text)) {
    if (line.number < start) continue;
    const stated = count === undefined && modes.size === 0 ? COUNT_LINE.exec(line.text)?.[1] : undefined;
    if (stated !== undefined) {
      count = stated;
      if (commented) warn(`Line ${line.number}: the driver needs the number of outputs first, with no comment above.`);
    } else if (line.text.startsWith('#')) commented = true;
    else {
      const mode = readMode(line, warn);
      if (mode) modes.add(mode);
    }
  }
  if (modes.size === 0) {
    throw new Problem('no-modes', 'The option.txt lists no mode. Give it a line such as "1920, 1080, 60".');
  }
  if (count === undefined) warn('The first line, with the number of outputs, is missing. Taking 1.');
  return hostDocument(virtualOutputs(count ?? '1', { modes: modes.list() }, warn), warn);
}

export const IDD_OPTIONS: TextKind<'idd-options'> = {
  source: 'idd-options',
  is: (text) => MODE_LINE.test(text) || text.trimStart().search(START) === 0,
  isWhole: (text) => START.test(text),
  comments: /#.*/g,
  read,
};
