/** IddSampleDriver's option.txt: the number of outputs, then a line of `width, height, rate` for each mode. */
import type { Timing } from '../../modes/mode.ts';
import { Problem, quote } from '../../problems.ts';
import type { ProfileDocument } from '../../schema/profile.ts';
import { hostDocument, ModeSet, readRate, readSide, virtualOutputs } from '../host.ts';
import { linesOf } from '../lines.ts';
import type { Warn } from '../warnings.ts';

const MODE_LINE = /^(\d+) *, *(\d+) *, *([\d.]+) *(?:#|$)/;

export function isIddOptions(text: string): boolean {
  // The second form is a file whose modes are all commented out.
  return /^ *\d+ *, *\d+ *, *[\d.]+ *(#|$)/m.test(text) || /^\s*\d{1,2} *\n\s*#/.test(text);
}

function readMode(line: string): Timing | undefined {
  const [, widthText = '', heightText = '', rateText = ''] = MODE_LINE.exec(line) ?? [];
  const [width, height, refreshRate] = [readSide(widthText), readSide(heightText), readRate(rateText)];
  return width && height && refreshRate ? { width, height, refreshRate } : undefined;
}

export function readIddOptions(text: string, warn: Warn): ProfileDocument {
  const modes = new ModeSet();
  let count: string | undefined;
  for (const line of linesOf(text)) {
    if (line.text.startsWith('#')) continue;
    const mode = readMode(line.text);
    if (mode) modes.add(mode);
    else if (count === undefined && modes.size === 0 && /^\d+$/.test(line.text)) count = line.text;
    else warn(`Line ${line.number} is ignored: ${quote(line.text)} is not "width, height, rate", each above 0.`);
  }
  if (modes.size === 0) {
    throw new Problem('no-modes', 'The option.txt lists no mode. Give it a line such as "1920, 1080, 60".');
  }
  if (count === undefined) warn('The first line, with the number of outputs, is missing. Taking 1.');
  return hostDocument(virtualOutputs(count ?? '1', { modes: modes.list() }, warn));
}
