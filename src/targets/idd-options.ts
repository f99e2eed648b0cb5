/** IddSampleDriver's option.txt: the number of monitors, then a line for each mode. */
import type { Timing } from '../modes/mode.ts';
import { hertz } from '../modes/rate.ts';
import { checkedToList, modesListedIn, modesToList } from './listed-modes.ts';
import type { Target } from './target.ts';
import { textFile } from './text-file.ts';

const INT_MAX = 2 ** 31 - 1;

function refuses({ width, height, refreshRate }: Timing): string | undefined {
  if (!Number.isInteger(hertz(refreshRate))) return 'option.txt holds only whole rates';
  return Math.max(width, height, hertz(refreshRate)) > INT_MAX
    ? `the driver reads no number above ${INT_MAX}`
    : undefined;
}

const RULES = { refuses, showsHdr: false };

function line({ width, height, refreshRate }: Timing): string {
  return `${width}, ${height}, ${hertz(refreshRate)}`;
}

export const iddOptions: Target = {
  fileName: 'option.txt',
  mediaType: 'text/plain',
  kind: 'idd-options',
  howToApply: 'Copy it to C:\\IddSampleDriver\\option.txt, then disable and enable the adapter in Device Manager.',

  fresh(host, warn) {
    const holds = modesToList(host, refuses, warn);
    return {
      ...RULES,
      holds,
      write: (added) => Buffer.from(['1', ...[...holds, ...added].map(line), ''].join('\r\n')),
    };
  },

  merge(file, _host, warn) {
    return {
      ...RULES,
      holds: modesListedIn(file, warn),
      write: (added) => checkedToList(textFile(file).append(added.map(line)), added),
    };
  },
};
