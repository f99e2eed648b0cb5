/** The output of hyprctl monitors, with or without `all` and -j. */
import { quote } from '../../../problems.ts';
import type { Warn } from '../../warnings.ts';
import { type ListedMode, type ListedOutput, waylandRate } from '../listing.ts';
import { type Section, settingOf, unwrappedWords } from '../sections.ts';
import { itemsAt, member, textAt } from './json.ts';
import { type WaylandTool, withCurrent } from './layouts.ts';

const HEADING = /^ *Monitor (\S+) \(ID -?\d+\):/m;
const CURRENT = /^(\d+)x(\d+)@([\d.]+) at /;
const MODE_WORD = /^(\d{1,10})x(\d{1,10})@([\d.]{1,20})Hz$/;

function modeOf([, width = '', height = '', hz]: readonly string[], line?: number): ListedMode {
  return { width, height, rate: waylandRate(hz), line };
}

/** Both layouts name the settings alike. */
function outputOf(
  name: string,
  setting: (key: string) => string | undefined,
  current: ListedMode | undefined,
  available: ListedMode[] | undefined,
  warn: Warn,
): ListedOutput[] {
  if (!available) warn(`${quote(name)} has no availableModes, as in an old Hyprland. Only its current mode is known.`);
  const disabled = /^(true|1)$/.test(setting('disabled') ?? '');
  return [
    {
      name,
      modes: withCurrent(available ?? [], disabled ? undefined : current),
      // wl_output.transform by its number.
      sideways: Number(setting('transform')) % 2 === 1,
      // An output that is not set to HDR may still be able to show it.
      hdr: setting('colorManagementPreset')?.startsWith('hdr') || undefined,
    },
  ];
}

/** The list is one line, which a terminal wraps. */
function availableModes({ lines }: Section): ListedMode[] | undefined {
  const start = lines.findIndex(({ text }) => text.startsWith('availableModes:'));
  if (start < 0) return undefined;
  const end = lines.findIndex(({ text, apart }, index) => index > start && (apart || !/^[\dx@.Hz]+( |$)/.test(text)));
  return [...unwrappedWords(lines.slice(start, end < 0 ? undefined : end), MODE_WORD)].flatMap(({ word, line }) => {
    const match = MODE_WORD.exec(word);
    return match ? modeOf(match, line) : [];
  });
}

function fromText(section: Section, warn: Warn): ListedOutput[] {
  const [first] = section.lines;
  const match = CURRENT.exec(first?.text ?? '');
  if (!match)
    warn(`${quote(section.heading[1])} has no current mode under its heading. It is taken as off the desktop.`);
  const current = match ? modeOf(match, first?.number) : undefined;
  return outputOf(section.heading[1] ?? '', (key) => settingOf(section, key), current, availableModes(section), warn);
}

function fromJson(monitor: unknown, warn: Warn): ListedOutput[] {
  const setting = (key: string): string => textAt(monitor, key);
  const current = { width: setting('width'), height: setting('height'), rate: waylandRate(setting('refreshRate')) };
  const listed = itemsAt(monitor, 'availableModes').map((word) => modeOf(MODE_WORD.exec(textAt(word)) ?? []));
  return outputOf(setting('name'), setting, current, member(monitor, 'availableModes') ? listed : undefined, warn);
}

export const HYPRCTL: WaylandTool = {
  source: 'hyprctl',
  mend: 'Send all that hyprctl monitors all prints',
  text: { mark: HEADING, heading: HEADING, outputs: fromText },
  json: { mark: /"(activeWorkspace|availableModes)" *:/, outputs: fromJson },
};
