/** Text of no other kind that lists modes line by line. It stands in for a reader of each tool. */
import { hertz } from '../../modes/rate.ts';
import type { ProfileDocument } from '../../schema/profile.ts';
import { type ListedMode, type ListedOutput, listingDocument } from '../linux/listing.ts';
import type { TextKind } from '../text-kind.ts';
import type { Warn } from '../warnings.ts';
import { isLogOrProse } from './narrative.ts';
import { runsIn } from './runs.ts';
import { xorgOutputs } from './xorg-log.ts';

const keyOf = ({ width, height, rate, interlaced }: ListedMode): string =>
  `${width} ${height} ${rate && hertz(rate)} ${interlaced}`;

/** One mode alone, however often it stands there, may be just the current one, or a wish. */
function isList({ modes }: ListedOutput): boolean {
  const first = modes[0] && keyOf(modes[0]);
  return modes.some((mode) => keyOf(mode) !== first);
}

function candidatesIn(text: string, warn: Warn): ListedOutput[] {
  const logged = xorgOutputs(text);
  if (logged.length > 0) return logged;
  return isLogOrProse(text) ? [] : [...runsIn(text, warn)];
}

function read(text: string, warn: Warn): ProfileDocument {
  warn('The text is of no known tool, and was read loosely as a list of modes. Check the outputs and their modes.');
  const candidates = candidatesIn(text, warn);
  for (const { modes } of candidates.filter((each) => !isList(each))) {
    const [{ width, height, line } = {}] = modes;
    warn(`A mode of ${width}x${height} is ignored, as it stands alone. An output needs two.`, line ? [line] : []);
  }
  return listingDocument(candidates.filter(isList), 'Give lines such as 1920x1080@60', warn);
}

/** It takes the text with its lines' prefixes, as they are what tells a log from a list. */
export const MODE_LIST: TextKind<'mode-list'> = {
  source: 'mode-list',
  is: (text) => candidatesIn(text, () => {}).some(isList),
  // An X server logs an EDID's modes at 0 Hz, and a clock after each rate.
  comments: /^ *#.*|"x0\.0|(?<="x\d{1,4}\.\d) .*/gm,
  read,
};
