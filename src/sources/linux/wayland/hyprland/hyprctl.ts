/** What hyprctl monitors prints, with or without `all` and -j. */
import { quote } from '../../../../problems.ts';
import type { Warn } from '../../../warnings.ts';
import { type ListedMode, type ListedOutput, waylandRate } from '../../listing.ts';
import { type Section, settingOf, unwrappedWords } from '../../sections.ts';
import { placeOf, withCurrent } from '../desktop.ts';
import { itemsAt, member, textAt } from '../json.ts';

export const HEADING = /^ *Monitor (\S+) \(ID -?\d+\):/m;
const CURRENT = /^(\d+)x(\d+)@([\d.]+) at (?:(-?\d+)x(-?\d+))?/;
/** As the kernel names them. A headless output can have any name. */
const CONNECTOR = /^(e?DP|HDMI-[AB]|DVI-[ADI]|VGA|LVDS|DSI|DPI|USB|Virtual|Unknown)-\d/;
const MODE_WORD = /^(\d{1,10})x(\d{1,10})@([\d.]{1,20})Hz$/;

function modeOf([, width = '', height = '', hz]: readonly string[], line?: number): ListedMode {
  return { width, height, rate: waylandRate(hz), line };
}

/** What a rule must repeat to keep it, as `key,value`. */
function extraOf(setting: (key: string) => string | undefined): string[] {
  const [mirror = '', preset] = [setting('mirrorOf'), setting('colorManagementPreset')];
  const values = {
    mirror: mirror === 'none' ? '' : mirror,
    bitdepth: setting('currentFormat')?.endsWith('2101010') ? '10' : '',
    cm: preset === 'srgb' ? '' : preset,
    sdrbrightness: Number(setting('sdrBrightness')) === 1 ? '' : setting('sdrBrightness'),
    sdrsaturation: Number(setting('sdrSaturation')) === 1 ? '' : setting('sdrSaturation'),
  };
  return Object.entries(values).flatMap((entry) => (entry[1] && /^[\w.-]+$/.test(entry[1]) ? entry.join() : []));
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
  const transform = Number(setting('transform')) || 0;
  const place = placeOf(setting('x'), setting('y'), String(transform), setting('scale'));
  const hasMonitor = CONNECTOR.test(name) || setting('make') !== '' || (available?.length ?? 0) > 1;
  return [
    {
      name,
      modes: withCurrent(available ?? [], disabled ? undefined : current),
      // wl_output.transform by its number.
      sideways: transform % 2 === 1,
      place: place && { ...place, extra: extraOf(setting) },
      takesAnyMode: !hasMonitor,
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

export function fromText(section: Section, warn: Warn): ListedOutput[] {
  const [first] = section.lines;
  const match = CURRENT.exec(first?.text ?? '');
  if (!match)
    warn(`${quote(section.heading[1])} has no current mode under its heading. It is taken as off the desktop.`);
  const current = match ? modeOf(match, first?.number) : undefined;
  const position: Record<string, string | undefined> = { x: match?.[4], y: match?.[5] };
  const setting = (key: string): string | undefined => position[key] ?? settingOf(section, key);
  return outputOf(section.heading[1] ?? '', setting, current, availableModes(section), warn);
}

export function fromJson(monitor: unknown, warn: Warn): ListedOutput[] {
  const setting = (key: string): string => textAt(monitor, key);
  const current = { width: setting('width'), height: setting('height'), rate: waylandRate(setting('refreshRate')) };
  const listed = itemsAt(monitor, 'availableModes').map((word) => modeOf(MODE_WORD.exec(textAt(word)) ?? []));
  return outputOf(setting('name'), setting, current, member(monitor, 'availableModes') ? listed : undefined, warn);
}
