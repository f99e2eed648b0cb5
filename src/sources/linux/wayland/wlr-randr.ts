/** Compositors that serve wlr-output-management, such as niri, COSMIC and labwc, through wlr-randr. */
import { messageOf } from '../../../problems.ts';
import type { Change, Run } from '../../system.ts';
import type { Warn } from '../../warnings.ts';
import { type ListedOutput, waylandRate } from '../listing.ts';
import { modeLines, type Section, settingOf } from '../sections.ts';
import {
  bySection,
  type Command,
  type Desktop,
  desktop,
  isDesktop,
  isSideways,
  isWayland,
  placeOf,
} from './desktop.ts';
import { itemsAt, member, textAt } from './json.ts';
import { CUSTOM_MODE_CAVEAT, CUSTOM_MODES, isHeadless, modeWord } from './wlroots.ts';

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
  const [name, transform] = [section.heading[1] ?? '', settingOf(section, 'Transform')];
  const [x, y] = settingOf(section, 'Position')?.split(',') ?? [];
  const place = placeOf(x, y, transform, settingOf(section, 'Scale'));
  return [{ name, modes, sideways: isSideways(transform), place, takesAnyMode: isHeadless(name) }];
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

/** Older versions have no --json. Only asking tells whether a compositor serves the protocol. */
function listing(run: Run): Promise<string> {
  return run('wlr-randr').catch((error: unknown) => {
    if (!messageOf(error).includes('wlr-output-management')) throw error;
    const name = process.env.XDG_CURRENT_DESKTOP || 'This compositor';
    throw new Error(
      `${name} on Wayland does not serve wlr-randr. To give it more modes, use modematch advise --target edid.`,
    );
  });
}

function settingsOf({ output, mode, place }: Change): string[] {
  if (mode === undefined) return ['--off'];
  return [
    output.current ? [] : '--on',
    mode === output.current ? [] : [output.modes.includes(mode) ? '--mode' : '--custom-mode', modeWord(mode)],
    place ? ['--pos', `${place.x},${place.y}`, '--transform', place.transform, '--scale', `${place.scale}`] : [],
  ].flat();
}

function command(changes: readonly Change[]): Command {
  return ['wlr-randr', ...changes.flatMap((change) => ['--output', change.output.name, ...settingsOf(change)])];
}

const isCosmic = (): boolean => isDesktop(process.env, 'COSMIC');
const COSMIC_MIRRORS = 'On COSMIC a change through wlr-randr ends any mirroring, and restore cannot bring that back.';

export const wlrRandr: Desktop<'wlr-randr'> = desktop({
  name: 'wlr-randr',
  fits: isWayland,
  source: 'wlr-randr',
  listCommand: 'wlr-randr',
  mend: 'Send all that wlr-randr prints or, if that is "0x0 px", what swaymsg -t get_outputs prints',
  text: { mark: /^ *Enabled: (yes|no)\s+(Modes|Position):/m, outputs: bySection(/^(\S*[^\s:]) "/, fromText) },
  json: { mark: /"physical_size" *:/, outputs: fromJson },
  listing,
  set: (run, changes) => run(...command(changes)),
  ...CUSTOM_MODES,
  canMake: async () => !isCosmic(),
  caution: (outputs) => (isCosmic() && outputs.length > 1 ? COSMIC_MIRRORS : undefined),
  script: { commands: (output, mode) => [command([{ output, mode }])], caveat: CUSTOM_MODE_CAVEAT },
});
