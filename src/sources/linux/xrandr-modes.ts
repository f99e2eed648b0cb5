/** The modes that xrandr prints under one output, in its plain and its verbose form. */
import { parseRate, type Rate, reducedRate } from '../../modes/rate.ts';
import { checkModeCount, readRate, readSide } from '../host.ts';
import type { Line } from '../lines.ts';
import { type Warn, warnOfIgnoredLine } from '../warnings.ts';
import type { ListedMode } from './listing.ts';
import { modeLines, unwrappedWords } from './sections.ts';

export interface XrandrMode extends ListedMode {
  readonly name: string;
  readonly line: number;
  readonly doubleScan?: boolean;
}

/**
 * `1920x1080i  60.00*+  50.00`: a name, then the rates. A note may follow them if the line is plainly a mode.
 * Properties, such as `Brightness: 1.0`, and the rows of the transform have no such name.
 */
export const PLAIN = /^(?!\S*: |-?[\d.]+[*+]* )(?=\S*\dx\d|\S+ +[\d.]+\*|\S+ [\d.*+ ]+$)(\S+) +\d+\.\d/;
/** What a narrow terminal leaves for the next line. */
const MORE_RATES = /^([\d.*+ ]+$|\d{2,3}\.\d\d[*+ ])/;
/** No terminal is so narrow that it wraps a shorter line. */
const MIN_WRAPPED_LENGTH = 32;
/** A rate in its column. */
const ANY_RATE = /(^| {2})\d{2,3}\.\d\d([*+ ]|$)/;
const RATE_WORD = /^\d{1,4}\.\d\d?[*+]{0,2}$/;
/** `1920x1080 (0x5e) 173.000MHz -HSync +VSync *current`, with a line for each axis under it. */
export const VERBOSE = /^(.{1,256}) \((0x[\da-f]+)\) +([\d.]+) ?MHz(.*)$/;
const AXIS = /^([hv]): +(?:width|height) +(\d+) +start +\d+ +end +\d+ +total +(\d+)(?:.* ([\d.]+)Hz)?/;
const SIZE_IN_NAME = /(?<!\d)(\d+)x(\d+)(i)?/;

/** `rest` holds the rates that a narrow terminal put on further lines. */
function* modesOnLine(line: Line, rest: readonly Line[], warn: Warn): Generator<XrandrMode> {
  const [name = '', ...words] = Array.from(unwrappedWords([line, ...rest], RATE_WORD), ({ word }) => word);
  const [, width = '', height = '', scan] = SIZE_IN_NAME.exec(name) ?? [];
  const interlaced = scan !== undefined || /\di$/.test(name);
  const noteAt = words.findIndex((word) => !/^([*+]+$|Hz$|\d+\.\d)/.test(word));
  const rates = words.slice(0, noteAt < 0 ? undefined : noteAt).join(' ');
  for (const [, rate = '', star] of rates.matchAll(/(?<!\d)(\d+\.\d+)(?: ?Hz)?( ?\*)?/g)) {
    yield { name, width, height, rate: parseRate(rate), interlaced, current: star !== undefined, line: line.number };
  }
  const note = noteAt < 0 ? '' : words.slice(noteAt).join(' ');
  if (/(^| )\d{2,3}(\.\d+)?([*+ ]|Hz|$)/.test(note)) {
    warnOfIgnoredLine({ ...line, text: note }, 'is read as a note, and only the rates before it count', warn);
  }
}

/** Without repeats, so that a flood of them takes no memory. */
export function plainModes(lines: readonly Line[], warn: Warn): XrandrMode[] {
  const wrapped = new Map<Line, Line[]>();
  let start: Line | undefined;
  const unwrapped = lines.filter((line, index) => {
    const roomAbove = (lines[index - 1]?.text.length ?? 0) < MIN_WRAPPED_LENGTH;
    if (start && !roomAbove && !line.apart && MORE_RATES.test(line.text)) {
      const rest = wrapped.get(start) ?? [];
      wrapped.set(start, rest);
      rest.push(line);
      return false;
    }
    start = PLAIN.test(line.text) ? line : undefined;
    if (!start && ANY_RATE.test(line.text)) warnOfIgnoredLine(line, 'has rates, but no size before them', warn);
    return true;
  });
  const modes = new Map<string, XrandrMode>();
  for (const [line] of modeLines(unwrapped, PLAIN, warn)) {
    for (const mode of modesOnLine(line, wrapped.get(line) ?? [], warn)) {
      const key = `${mode.name} ${mode.rate?.numerator}/${mode.rate?.denominator}`;
      if (mode.current || !modes.has(key)) checkModeCount(modes.set(key, mode).size);
    }
  }
  return [...modes.values()];
}

/** Old versions round the clock to 0.1 MHz, and some virtual drivers give none: the printed rate is then better. */
function exactRate(megahertz: string, totals: readonly string[], interlaced: boolean): Rate | undefined {
  const [clock, [columns, rows]] = [readRate(megahertz), totals.map(readSide)];
  if (!clock || !columns || !rows || !/\.\d{3}/.test(megahertz)) return undefined;
  const rate = reducedRate(
    BigInt(clock.numerator) * (interlaced ? 2_000_000n : 1_000_000n),
    BigInt(clock.denominator) * BigInt(columns) * BigInt(rows),
  );
  return rate.denominator > 0 ? rate : undefined;
}

export function verboseModes(lines: readonly Line[]): XrandrMode[] {
  return lines.flatMap(({ text, number }, index) => {
    const [, name, id, megahertz = '', flags = ''] = VERBOSE.exec(text) ?? [];
    if (name === undefined) return [];
    // The flags of a long name may be wrapped.
    const wrap = lines[index + 2]?.text.startsWith('h: ') && !VERBOSE.test(lines[index + 1]?.text ?? '') ? 1 : 0;
    const allFlags = flags + (wrap ? lines[index + 1]?.text : '');
    const [, , width = '', widthTotal = ''] = AXIS.exec(lines[index + wrap + 1]?.text ?? '') ?? [];
    const [, axis, height = '', heightTotal = '', printed = ''] = AXIS.exec(lines[index + wrap + 2]?.text ?? '') ?? [];
    const interlaced = /Interlace/i.test(allFlags) || /\di$/.test(name.trimEnd());
    const rate = exactRate(megahertz, [widthTotal, heightTotal], interlaced) ?? parseRate(printed);
    const [current, doubleScan] = [allFlags.includes('*current'), /DoubleScan/i.test(allFlags)];
    return { id, name, width, height: axis === 'v' ? height : '', rate, interlaced, current, doubleScan, line: number };
  });
}
