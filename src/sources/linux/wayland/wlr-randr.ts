/** The output of wlr-randr, and of wlr-randr --json. */
import type { Warn } from '../../warnings.ts';
import { type ListedOutput, waylandRate } from '../listing.ts';
import { modeLines, type Section, settingOf } from '../sections.ts';
import { itemsAt, member, textAt } from './json.ts';
import { isSideways, type WaylandTool } from './layouts.ts';

/** `2560x1440 px, 143.912003 Hz (preferred, current)`. A mode may have no rate. */
const MODE = /^(\d+)x(\d+) px(?:, ([\d.]+) ?Hz)?( \((?:preferred, )?current\))?/;

function fromText(section: Section, warn: Warn): ListedOutput[] {
  if (settingOf(section, 'Enabled') === undefined) return [];
  const modes = Array.from(
    modeLines(section.lines, MODE, warn),
    ([line, [, width = '', height = '', hz, current]]) => ({
      width,
      height,
      rate: waylandRate(hz),
      current: current !== undefined,
      line: line.number,
    }),
  );
  return [{ name: section.heading[1] ?? '', modes, sideways: isSideways(settingOf(section, 'Transform')) }];
}

function fromJson(head: unknown): ListedOutput[] {
  const modes = itemsAt(head, 'modes').map((mode) => ({
    width: textAt(mode, 'width'),
    height: textAt(mode, 'height'),
    rate: waylandRate(textAt(mode, 'refresh')),
    current: member(mode, 'current') === true,
  }));
  return [{ name: textAt(head, 'name'), modes, sideways: isSideways(textAt(head, 'transform')) }];
}

export const WLR_RANDR: WaylandTool = {
  source: 'wlr-randr',
  mend: 'Send all that wlr-randr prints or, if that is "0x0 px", what swaymsg -t get_outputs prints',
  text: {
    mark: /^ *Enabled: (yes|no)\s+(Modes|Position):/m,
    heading: /^(\S*[^\s:]) "/,
    outputs: fromText,
  },
  json: { mark: /"physical_size" *:/, outputs: fromJson },
};
