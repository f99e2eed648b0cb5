/** sway, through swaymsg, which prints text on a terminal and JSON in a pipe. */
import { quote } from '../../../problems.ts';
import type { Line } from '../../lines.ts';
import type { Change } from '../../system.ts';
import type { Warn } from '../../warnings.ts';
import { type ListedMode, type ListedOutput, waylandRate } from '../listing.ts';
import { modeLines, type Section, settingOf } from '../sections.ts';
import { bySection, type Command, type Desktop, desktop, isSideways, placeOf, withCurrent } from './desktop.ts';
import { itemsAt, member, textAt } from './json.ts';
import { CUSTOM_MODE_CAVEAT, CUSTOM_MODES, isHeadless, modeWord } from './wlroots.ts';

/** People cut the monitor's name out, since it has the serial number. */
const HEADING = /^ *Output (\S+(?= ')|\S+\d(?= \(| *$))/m;
/** niri prints the same line for its current mode, above lines of its own. */
const MARK = /^ *(Current mode: \d+x\d+ @ (?!.*\n\s*(Variable refresh|Physical size))|Available modes:\s+\d+x\d+ @ )/m;
const CURRENT = /^Current mode: (\d+)x(\d+) @ ([\d.]+) ?Hz/;
const MODE = /^(\d+)x(\d+) @ ([\d.]+) ?Hz/;

function textMode([line, [, width = '', height = '', hz]]: [Line, RegExpExecArray]): ListedMode {
  return { width, height, rate: waylandRate(hz), line: line.number };
}

function fromText(section: Section, warn: Warn): ListedOutput[] {
  const [current] = Array.from(modeLines(section.lines, CURRENT, warn), textMode);
  // A headless output has no list, so what follows it is prose.
  const listAt = section.lines.findIndex(({ text }) => text.startsWith('Available modes:'));
  const listed = listAt < 0 ? [] : Array.from(modeLines(section.lines.slice(listAt), MODE, warn), textMode);
  const sideways = isSideways(settingOf(section, 'Transform'));
  // "off" is said only of an output that could.
  const hdr = ['on', 'off'].includes(settingOf(section, 'HDR') ?? '') || undefined;
  return [{ name: section.heading[1] ?? '', modes: withCurrent(listed, current), sideways, hdr }];
}

function jsonMode(mode: unknown): ListedMode {
  const rate = waylandRate(Number(textAt(mode, 'refresh')) / 1000);
  return { width: textAt(mode, 'width'), height: textAt(mode, 'height'), rate };
}

function fromJson(output: unknown): ListedOutput[] {
  const current = member(output, 'active') !== false && member(output, 'current_mode');
  const modes = withCurrent(itemsAt(output, 'modes').map(jsonMode), current ? jsonMode(current) : undefined);
  const [name, transform] = [textAt(output, 'name'), textAt(output, 'transform')];
  const place = placeOf(member(output, 'rect', 'x'), member(output, 'rect', 'y'), transform, member(output, 'scale'));
  const hdr = [member(output, 'features', 'hdr'), member(output, 'hdr')].includes(true) || undefined;
  return [{ name, modes, sideways: isSideways(transform), place, hdr, takesAnyMode: isHeadless(name) }];
}

function settingsOf({ output, mode, place }: Change): unknown[] {
  if (mode === undefined) return ['disable'];
  // Where none is configured, sway would work out a new scale for the new mode.
  const scale = (place ?? output.place)?.scale;
  return [
    output.current ? [] : 'enable',
    mode === output.current
      ? []
      : ['mode', output.modes.includes(mode) ? [] : '--custom', modeWord(mode, '@0Hz')].flat(),
    place ? ['position', place.x, place.y, 'transform', place.transform] : [],
    scale ? ['scale', scale] : [],
  ].flat();
}

/** sway joins the words and splits them itself, and between quotes still reads escapes and variables. */
function command(changes: readonly Change[]): Command {
  const words = changes.flatMap((change) => {
    const { name } = change.output;
    if (/["\\$]/.test(name)) throw new Error(`sway's commands cannot name the output ${quote(name)}.`);
    return [';', 'output', /^[\w-]+$/.test(name) ? name : `"${name}"`, ...settingsOf(change).map(String)];
  });
  return ['swaymsg', '--', ...words.slice(1)];
}

export const sway: Desktop<'swaymsg'> = desktop({
  name: 'sway',
  fits: (env) => Boolean(env.SWAYSOCK),
  sessionName: (env) => `sway ${env.SWAYSOCK}`,
  source: 'swaymsg',
  listCommand: 'swaymsg -t get_outputs',
  text: { mark: MARK, outputs: bySection(HEADING, fromText) },
  json: { mark: /"current_(mode|workspace)" *:/, outputs: fromJson },
  listing: (run) => run('swaymsg', '--raw', '--type', 'get_outputs'),
  set: async (run, changes) => run(...command(changes)),
  ...CUSTOM_MODES,
  script: { commands: (output, mode) => [command([{ output, mode }])], caveat: CUSTOM_MODE_CAVEAT },
});
