/** The modes that xrandr prints under one output, in its plain and its verbose form. */
import type { StoredMode } from '../../modes/mode.ts';
import { type Rate, reducedRate } from '../../modes/rate.ts';
import { quote } from '../../problems.ts';
import { interlacedMode, isUsableRate, readRate, readSide } from '../host.ts';
import type { Line } from '../lines.ts';
import type { Warn } from '../warnings.ts';

export interface ListedMode {
  readonly mode: StoredMode;
  readonly current: boolean;
}

/** `1920x1080i  60.00*+  50.00`: a name, then the rates. */
const PLAIN = /^(\S+) +(\d+\.\d[\d.*+ ]*)$/;
/** The name of a property, as in `Brightness: 1.0`, or the first cell in a row of the transform. */
const NO_MODE_NAME = /:$|^-?\d+\.\d+$/;
/** `1920x1080 (0x5e) 173.000MHz -HSync +VSync *current`, with a line for each axis under it. */
const VERBOSE = /^(.+) \(0x[\da-f]+\) +([\d.]+) ?MHz(.*)$/;
const AXIS = /^([hv]): +(?:width|height) +(\d+) +start +\d+ +end +\d+ +total +(\d+)(?:.* ([\d.]+)Hz)?/;
const SIZE_IN_NAME = /(?<!\d)(\d+)x(\d+)(i)?/;

/** Far above any line that xrandr prints for a mode. */
const MAX_LINE_LENGTH = 1024;

function listedMode(size: readonly string[], refreshRate?: Rate, interlaced?: boolean): StoredMode | undefined {
  const [width, height] = size.map(readSide);
  if (!width || !height || !refreshRate || !isUsableRate(refreshRate)) return undefined;
  return interlaced ? interlacedMode({ width, height, refreshRate }) : { width, height, refreshRate };
}

function* plainModes([, name = '', rates = '']: RegExpExecArray, line: Line, warn: Warn): Generator<ListedMode> {
  if (NO_MODE_NAME.test(name)) return;
  const [, width = '', height = '', scan] = SIZE_IN_NAME.exec(name) ?? [];
  const interlaced = scan !== undefined || /\di$/.test(name);
  for (const [, rate = '', star] of rates.matchAll(/([\d.]+)( ?\*)?/g)) {
    const mode = listedMode([width, height], readRate(rate), interlaced);
    if (mode) yield { mode, current: star !== undefined };
    else warn(`Line ${line.number}: ${quote(name)} at ${quote(rate)} Hz is ignored, as it lacks a size or a rate.`);
  }
}

function verboseMode(
  heading: RegExpExecArray,
  across: Line | undefined,
  down: Line | undefined,
): StoredMode | undefined {
  const [, name = '', megahertz = '', flags = ''] = heading;
  const [, , width = '', widthTotal = ''] = AXIS.exec(across?.text ?? '') ?? [];
  const [, axis, height = '', heightTotal = '', printedRate = ''] = AXIS.exec(down?.text ?? '') ?? [];
  if (axis !== 'v') return undefined;
  const interlaced = /Interlace/i.test(flags) || /\di$/.test(name.trimEnd());
  const [clock, columns, rows] = [readRate(megahertz), readSide(widthTotal), readSide(heightTotal)];
  // Old versions round the clock to 0.1 MHz, and some virtual drivers give none: the printed rate is then better.
  if (!clock || !columns || !rows || !/\.\d{3}/.test(megahertz)) {
    return listedMode([width, height], readRate(printedRate), interlaced);
  }
  const rate = reducedRate(
    BigInt(clock.numerator) * (interlaced ? 2_000_000n : 1_000_000n),
    BigInt(clock.denominator) * BigInt(columns) * BigInt(rows),
  );
  return listedMode([width, height], rate, interlaced);
}

export function hasPlainModes(text: string): boolean {
  return /^ *\d+x\d\S* +\d+\.\d/m.test(text);
}

/**
 * Takes the lines between one output's heading and the next; those that are no mode are its properties. After the
 * last output, xrandr prints the modes that no output has, in the verbose form even if the rest is plain.
 */
export function* modesIn(allLines: readonly Line[], form: 'plain' | 'verbose', warn: Warn): Generator<ListedMode> {
  const lines = allLines.filter(({ text }) => text.length <= MAX_LINE_LENGTH);
  for (const [index, line] of lines.entries()) {
    const plain = PLAIN.exec(line.text);
    if (plain) yield* plainModes(plain, line, warn);
    const heading = form === 'verbose' ? VERBOSE.exec(line.text) : null;
    if (!heading || /DoubleScan/i.test(line.text)) continue;
    const mode = verboseMode(heading, lines[index + 1], lines[index + 2]);
    if (mode) yield { mode, current: line.text.includes('*current') };
    else warn(`Line ${line.number}: ${quote(heading[1])} is ignored, as it lacks a size or a rate.`);
  }
}
