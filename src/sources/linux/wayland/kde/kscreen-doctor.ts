/** What kscreen-doctor prints with -o, which in Plasma 5 is one line for each output, and with -j. */
import { quote } from '../../../../problems.ts';
import type { Warn } from '../../../warnings.ts';
import { type ListedOutput, waylandRate } from '../../listing.ts';
import { type Section, unwrappedWords } from '../../sections.ts';
import { placeOf } from '../desktop.ts';
import { itemsAt, member, textAt } from '../json.ts';

export const HEADING = /^ *Output: +\d+ +(\S+)/m;
/** `2:2560x1440@143.91*!`: an id, then the mode. `*` is current and `!` preferred. The oldest versions have no rate. */
const MODE_WORD = /^\d{1,10}:(\d{1,10})x(\d{1,10})(?:@(\d{1,10}(?:\.\d{1,9})?))?(\*)?!?$/;
const WORD = new RegExp(`${MODE_WORD.source}|^(disabled|disconnected|primary|priority|Rotation:|HDR:|incapable)$`);

/** KScreen::Output::Rotation: Left, Right, Flipped90 and Flipped270. */
const SIDEWAYS = ['2', '8', '32', '128'];

/** As with xrandr, a disconnected output counts if it is in use. */
function ifPresent(output: ListedOutput, connected: boolean, warn: Warn): ListedOutput[] {
  if (connected || output.modes.some(({ current }) => current)) return [output];
  const lines = output.modes.flatMap(({ line }) => line ?? []);
  if (output.modes.length > 0) warn(`${quote(output.name)} is disconnected, so its modes are left out.`, lines);
  return [];
}

export function fromText({ heading, headingLine, lines }: Section, warn: Warn): ListedOutput[] {
  const found = [...unwrappedWords([headingLine, ...lines], WORD)];
  const words = found.map(({ word }) => word);
  const start = Math.max(0, words.indexOf('Modes:'));
  // The next setting ends the list, so that prose below gives no mode.
  const end = words.findIndex((word, index) => index > start && /^[a-z]+:$/i.test(word));
  const states = words.slice(0, start);
  const after = (key: string): string | undefined => (words.includes(key) ? words[words.indexOf(key) + 1] : undefined);
  const enabled = !states.includes('disabled');
  const modes = found.slice(start, end < 0 ? undefined : end).flatMap(({ word, line }) => {
    const [, width, height = '', hz, star] = MODE_WORD.exec(word) ?? [];
    return width ? { width, height, rate: waylandRate(hz), current: enabled && star !== undefined, line } : [];
  });
  const output = {
    name: heading[1] ?? '',
    modes,
    sideways: SIDEWAYS.includes(after('Rotation:') ?? ''),
    primary: states.includes('primary') || after('priority') === '1',
    // "disabled" is said only of an output that could.
    hdr: after('HDR:') === undefined ? undefined : after('HDR:') !== 'incapable',
  };
  return ifPresent(output, !states.includes('disconnected'), warn);
}

function jsonOutput(output: unknown): ListedOutput {
  const currentId = member(output, 'enabled') === false ? undefined : textAt(output, 'currentModeId');
  const [x, y] = ['x', 'y'].map((axis) => member(output, 'pos', axis));
  const place = placeOf(x, y, textAt(output, 'rotation'), member(output, 'scale'));
  const priority = textAt(output, 'priority');
  return {
    id: textAt(output, 'id'),
    name: textAt(output, 'name'),
    modes: itemsAt(output, 'modes').map((mode) => ({
      id: textAt(mode, 'id'),
      width: textAt(mode, 'size', 'width'),
      height: textAt(mode, 'size', 'height'),
      rate: waylandRate(textAt(mode, 'refreshRate')),
      current: textAt(mode, 'id') === currentId,
    })),
    sideways: SIDEWAYS.includes(textAt(output, 'rotation')),
    place: place && currentId ? { ...place, extra: priority ? [`priority.${priority}`] : [] } : undefined,
    primary: member(output, 'primary') === true || member(output, 'priority') === 1,
    // The member says whether HDR is on, and is there only if it can be.
    hdr: member(output, 'hdr') === undefined ? undefined : true,
  };
}

export function fromJson(config: unknown, warn: Warn): ListedOutput[] {
  const outputs = member(config, 'outputs') ? itemsAt(config, 'outputs') : [config];
  return outputs.flatMap((output) => ifPresent(jsonOutput(output), member(output, 'connected') !== false, warn));
}
