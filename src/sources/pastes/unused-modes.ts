/** The last guard against silent loss. It knows no kind of file: it holds the text against the profile. */
import { hertz } from '../../modes/rate.ts';
import type { ProfileDocument } from '../../schema/profile.ts';
import { linesOf } from '../lines.ts';
import { type Warnings, warnOfIgnoredLine } from '../warnings.ts';

const SIZE = String.raw`(\d{3,5}) ?[x×] ?(\d{3,5})(?!\d)[ip]?(?:_[\w.]{1,16})?`;
const RATE = String.raw`\d{1,4}(?:\.\d{1,9})?`;
const FURTHER_RATES = String.raw`(?:[*+ ]{1,16}\d{2,3}\.\d{1,3}(?!\d)){0,32}`;

/** Each gives a width, a height and perhaps rates. */
const LOOKS = [
  // A size with a rate: after "@", "px," or "at", or else known by its decimals or its unit.
  String.raw`(?<![\w.])${SIZE}(?: ?@ ?| px, | at (?!\d+x)|"x|[ ,(]{1,16}(?=\d{1,3}(?:\.\d| ?Hz)))(${RATE}${FURTHER_RATES})`,
  // A size that starts its line. xrandr --verbose has a name there, and the true size below.
  String.raw`^[-* ]{0,16}${SIZE}(?![\w.]| \(0x| ?mm)(?: {1,16}(\d{2,3})(?![\w.]))?`,
  String.raw`MHz[\s\S]{0,120}?h: +width +(\d{3,5}) .{0,200}\s{1,64}v: +height +(\d{3,5})`,
  String.raw`^ *(\d{3,5}) *, *(\d{3,5}) *, *(${RATE})(?![\d.]| *, *\d)`,
  String.raw`<width>(\d{3,5})</width>\s{0,64}<height>(\d{3,5})`,
].map((source) => new RegExp(source, 'gim'));

/** How closely a printed rate must agree with the profile's. */
type Precision = 'whole' | 'hundredths';

/** Keys for each size either way up, alone and with the whole and the hundredths of each of its rates. */
function keysOf({ adapters }: ProfileDocument): Set<string> {
  const keys = new Set<string>();
  for (const { width, height, refreshRate } of adapters.flatMap(({ outputs }) =>
    outputs.flatMap((each) => each.modes),
  )) {
    const hz = hertz(refreshRate);
    for (const size of [`${width}x${height}`, `${height}x${width}`]) {
      keys.add(size);
      for (const round of [Math.floor, Math.ceil]) keys.add(`${size}@${round(hz)}`).add(`${size}~${round(hz * 100)}`);
    }
  }
  return keys;
}

function isListed([, width, height, rates = '']: RegExpExecArray, keys: Set<string>, precision: Precision): boolean {
  const size = `${Number(width)}x${Number(height)}`;
  const hasRate = (rate: string): boolean =>
    precision === 'whole' || !rate.includes('.')
      ? keys.has(`${size}@${Math.round(Number(rate))}`)
      : keys.has(`${size}~${Math.round(Number(rate) * 100)}`);
  return keys.has(size) && (rates.match(/[\d.]+/g) ?? []).every(hasRate);
}

/** Names each line that looks like a mode which the profile lacks, unless a warning has named it already. */
export function warnOfUnusedModes(
  text: string,
  document: ProfileDocument,
  { warn, namedLines }: Warnings,
  precision: Precision,
): void {
  if (text === '') return;
  const keys = keysOf(document);
  const places: number[] = [];
  for (const look of LOOKS) {
    for (const match of text.matchAll(look)) if (!isListed(match, keys, precision)) places.push(match.index);
  }
  const numbers = new Set<number>();
  let [number, end] = [1, text.indexOf('\n')];
  for (const place of places.sort((a, b) => a - b)) {
    for (; end >= 0 && end < place; end = text.indexOf('\n', end + 1)) number++;
    if (!namedLines.has(number)) numbers.add(number);
  }
  if (numbers.size === 0) return;
  for (const line of linesOf(text)) {
    if (numbers.has(line.number)) warnOfIgnoredLine(line, 'looks like a mode, but one that the profile lacks', warn);
  }
}
