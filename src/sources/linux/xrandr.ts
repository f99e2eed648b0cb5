/** The output of xrandr: plain, with --props or with --verbose. */

import { quote } from '../../problems.ts';
import type { Line } from '../lines.ts';
import type { Place } from '../system.ts';
import { unheard, type Warn } from '../warnings.ts';
import { type ListedOutput, lastListing, listingDocument, type Tool } from './listing.ts';
import { sectionsOf } from './sections.ts';
import { DESKTOPS, listCommandsOf } from './wayland/desktops.ts';
import { isXwayland } from './x-screen.ts';
import { PLAIN, plainModes, VERBOSE, verboseModes, type XrandrMode } from './xrandr-modes.ts';

const SCREEN = /^ *Screen (?<screen>\d+): minimum \d/m;
/** `HDMI-1 connected primary 1080x1920+0+0 (0x5e) left (normal left inverted right) 527mm x 296mm` */
const HEADING = new RegExp(
  [
    /^ *(?<name>\S+) +(?<state>connected|disconnected|unknown connection)(?<primary> +primary)?/,
    /(?: +(?<across>\d+)x(?<down>\d+)(?<x>[+-]+\d+)(?<y>[+-]+\d+))?(?: +\(0x[\da-f]+\))?/,
    /(?: +(?<rotation>normal|left|inverted|right))?/,
    // What may follow, so that a sentence such as "I connected it" is no heading.
    /(?= *$| +\(n| +\d+mm| +[XY] a| +panning| +[<#←]|(?<=[+-]\d+) |(?<=\d \w+(?: primary)?) +[^\w ])/,
  ]
    .map(({ source }) => source)
    .join(''),
  'm',
);
const SCREEN_OR_HEADING = new RegExp(`${SCREEN.source}|${HEADING.source}`, 'm');
const MODE_LINE = /^ *(\d+x\d\S* +\d+\.\d|\S+ +\d+\.\d+\*|h: +width )/m;
/** A paste may lose the line end between a heading and its first mode. The bound on its name keeps the search linear. */
const JOINED_MODE = /(?<=mm|\)) *(\d+x\d\S{0,64} +\d+\.\d.*)/;

/** cvt rounds a width up to a multiple of 8, and people name the mode for the size that they asked for. */
const NAME_SLACK_PIXELS = 8;

const WAYLAND_LISTINGS = `the monitor's EDID, or your desktop's listing: ${listCommandsOf(DESKTOPS)}`;

/** Small, since a text may hold half a million. */
interface OutputText {
  /** The X screens of one listing may each have an output of the same name. */
  readonly key: string;
  readonly heading: string;
  readonly lines: readonly Line[];
}

function* outputTexts(text: string): Generator<OutputText> {
  let screen = '0';
  for (const { heading, headingLine, lines } of sectionsOf(text, SCREEN_OR_HEADING)) {
    screen = heading.groups?.screen ?? screen;
    const joined = JOINED_MODE.exec(headingLine.text)?.[1];
    if (joined) lines.unshift({ ...headingLine, text: joined, indented: true });
    yield { key: `${screen} ${heading.groups?.name ?? ''}`, heading: headingLine.text, lines };
  }
}

function leaveOut(modes: readonly XrandrMode[], cause: string, warn: Warn): void {
  const names = [...new Set(modes.map(({ name }) => quote(name)))].join(', ');
  const lines = modes.map(({ line }) => line);
  if (lines.length > 0) warn(`From line ${lines[0]} on, modes are left out, as ${cause}: ${names}.`, lines);
}

/** Plain xrandr prints a mode's name and not its size. For the current mode, the heading has that. */
function sizedByHeading(mode: XrandrMode, [width, height]: readonly string[], plain: boolean, warn: Warn): XrandrMode {
  if (!mode.current || !width || !height) return mode;
  const off = Math.max(Math.abs(Number(mode.width) - Number(width)), Math.abs(Number(mode.height) - Number(height)));
  if (off === 0) return mode;
  if (plain && mode.width === '') return { ...mode, width, height };
  const [start, size] = [`Line ${mode.line}: ${quote(mode.name)}`, quote(`${width}x${height}`)];
  if (plain && off <= NAME_SLACK_PIXELS) {
    warn(`${start} is taken as ${size}, the size that its output's heading gives.`, [mode.line]);
    return { ...mode, width, height };
  }
  warn(`${start} shows a desktop of ${size}, scaled or panned. The profile has the mode's size; a capture may not.`);
  return mode;
}

function readOutput(
  { heading, lines }: OutputText,
  plain: boolean,
  warn: Warn,
  unpluggedToo = false,
): ListedOutput | [] {
  const { name = '', state, primary, across = '', down = '', rotation } = HEADING.exec(heading)?.groups ?? {};
  const listed = plain ? plainModes(lines, warn) : verboseModes(lines);
  // After the last output xrandr prints the modes that no output has, in the verbose form even if the rest is plain.
  if (plain) leaveOut(verboseModes(lines), 'they belong to no output', warn);
  const inUse = listed.some(({ current }) => current);
  // A virtual display is forced on a disconnected output. A driver that cannot sense a monitor says "unknown".
  const unplugged = state !== 'connected' && !inUse && !(state === 'unknown connection' && across);
  if (unplugged && !unpluggedToo) {
    leaveOut(listed, 'they belong to no connected output', warn);
    return [];
  }
  leaveOut(
    listed.filter(({ doubleScan }) => doubleScan),
    'they are DoubleScan',
    warn,
  );
  const sideways = rotation === 'left' || rotation === 'right';
  const modes = listed
    .filter(({ doubleScan }) => !doubleScan)
    .map((mode) => sizedByHeading(mode, sideways ? [down, across] : [across, down], plain, warn))
    .filter((mode) => {
      if (mode.width === '') warn(`Line ${mode.line}: ${quote(mode.name)} is ignored, as it has no size.`, [mode.line]);
      return mode.width !== '';
    });
  if (across && modes.length > 0 && !modes.some(({ current }) => current)) {
    warn(`${quote(name)} is in use, but no usable mode of it has a "*". It is taken as off the desktop.`);
  }
  return { name, modes, sideways, primary: primary !== undefined, unplugged };
}

function outputs(text: string, warn: Warn): ListedOutput[] {
  const firstMode = ({ lines }: OutputText) => lines.find(({ text }) => VERBOSE.test(text) || PLAIN.test(text));
  const sections = lastListing(
    outputTexts(text),
    ({ key }) => key,
    (each) => firstMode(each) !== undefined,
    warn,
  );
  const plain = !VERBOSE.test(sections.map(firstMode).find(Boolean)?.text ?? '');
  return sections.flatMap((section) => readOutput(section, plain, warn));
}

/** An output that is switched off forgets its reflection and the matrix that scales it. */
function placeOf({ heading, lines }: OutputText): Place {
  const { x = '0', y = '0', rotation = 'normal' } = HEADING.exec(heading)?.groups ?? {};
  const axes = / (X|Y|X and Y) axis/.exec(heading)?.[1]?.replace(' and ', '').toLowerCase();
  const start = lines.findIndex(({ text }) => text.startsWith('Transform:'));
  const matrix = (start < 0 ? [] : lines.slice(start, start + 3))
    .flatMap(({ text }) => text.match(/-?[\d.]+/g) ?? [])
    .map(Number);
  const isScaled = matrix.length === 9 && matrix.join() !== '1,0,0,0,1,0,0,0,1';
  const extra = ['--reflect', axes ?? 'normal', '--transform', isScaled ? matrix.join() : 'none'];
  const [left = 0, top = 0] = [x, y].map((text) => Number(text.replace('+', '')));
  return { x: left, y: top, transform: rotation, scale: 1 / (matrix[0] || 1), extra };
}

/** Of a running server's one listing: every output in xrandr's order, with its place. */
export function allOutputs(text: string): ListedOutput[] {
  const plain = !/^ +h: +width /m.test(text);
  return [...outputTexts(text)]
    .filter(({ heading }) => HEADING.test(heading))
    .map((section) => ({ ...(readOutput(section, plain, unheard, true) as ListedOutput), place: placeOf(section) }));
}

/** The outputs that a mode can be added to, though nothing is plugged in. */
export function disconnectedOutputs(text: string): string[] {
  const headings = Array.from(outputTexts(text), ({ heading }) => HEADING.exec(heading)?.groups);
  return headings.flatMap((groups) => (groups?.name && groups.state !== 'connected' ? groups.name : []));
}

export const XRANDR: Tool<'xrandr'> = {
  source: 'xrandr',
  mark: SCREEN_OR_HEADING,
  is: (text) => SCREEN.test(text) || (HEADING.test(text) && (MODE_LINE.test(text) || JOINED_MODE.test(text))),
  outputs,
  read(text, warn) {
    if (isXwayland(text)) warn(`These are Xwayland's emulated modes, not the display's. Send ${WAYLAND_LISTINGS}.`);
    return listingDocument(
      outputs(text, warn),
      'Send all that xrandr prints, with a display connected. With none, "modematch advise --target edid" makes one',
      warn,
    );
  },
};
