/** The output of xrandr: plain, with --props or with --verbose. */
import type { StoredMode } from '../../modes/mode.ts';
import { Problem, quote } from '../../problems.ts';
import { LIMITS, type OutputDocument, type ProfileDocument } from '../../schema/profile.ts';
import { hostDocument, ModeSet, readName } from '../host.ts';
import { type Line, linesOf } from '../lines.ts';
import type { Warn } from '../warnings.ts';
import { hasPlainModes, type ListedMode, modesIn } from './xrandr-modes.ts';

/** `HDMI-1 connected primary 1080x1920+0+0 (0x5e) left (normal left inverted right) 527mm x 296mm` */
const HEADING = new RegExp(
  [
    /^ *(\S+) +(connected|disconnected|unknown connection)( +primary)?/,
    /( +\d+x\d+[+-]+\d+[+-]+\d+)?(?: +\(0x[\da-f]+\))?(?: +(normal|left|inverted|right))?/,
    // What may follow, so that a sentence such as "I connected it" is no heading.
    /(?= *$| +\(normal| +\d+mm| +[XY] a| +panning)/,
  ]
    .map(({ source }) => source)
    .join(''),
  'm',
);

interface Section {
  readonly name: string;
  readonly connected: boolean;
  readonly primary: boolean;
  /** Whether the heading gives it a place on the screen. */
  readonly placed: boolean;
  readonly sideways: boolean;
  readonly lines: Line[];
}

export function isXrandr(text: string): boolean {
  if (/^ *Screen \d+: minimum \d/m.test(text)) return true;
  return HEADING.test(text) && (hasPlainModes(text) || /^ *h: +width /m.test(text));
}

function* sectionsOf(text: string): Generator<Section> {
  let section: Section | undefined;
  for (const line of linesOf(text)) {
    const heading = HEADING.exec(line.text);
    if (!heading) {
      section?.lines.push(line);
      continue;
    }
    if (section) yield section;
    const [, name = '', state, primary, place, rotation] = heading;
    section = {
      name,
      // A driver that cannot sense a monitor says "unknown connection", also of an output that is in use.
      connected: state === 'connected' || (state === 'unknown connection' && place !== undefined),
      primary: primary !== undefined,
      placed: place !== undefined,
      sideways: rotation === 'left' || rotation === 'right',
      lines: [],
    };
  }
  if (section) yield section;
}

function readOutput(section: Section, listed: Iterable<ListedMode>, warn: Warn): OutputDocument {
  const modes = new ModeSet();
  let desktopMode: StoredMode | undefined;
  for (const { mode, current } of listed) {
    const shown = section.sideways ? { ...mode, width: mode.height, height: mode.width } : mode;
    modes.add(shown);
    if (current) desktopMode ??= shown;
  }
  if (modes.size === 0) warn(`${quote(section.name)} is connected but lists no mode.`);
  else if (section.placed && !desktopMode) {
    warn(`${quote(section.name)} is in use, but no usable mode of it has a "*". It is taken as off the desktop.`);
  }
  return { name: readName(section.name), desktopMode, modes: modes.list() };
}

export function readXrandr(text: string, warn: Warn): ProfileDocument {
  const form = hasPlainModes(text) ? 'plain' : 'verbose';
  const outputs: OutputDocument[] = [];
  for (const section of sectionsOf(text)) {
    if (!section.connected) continue;
    if (outputs.length === LIMITS.outputs) {
      warn(`Only the first ${LIMITS.outputs} connected outputs are taken.`);
      break;
    }
    const output = readOutput(section, modesIn(section.lines, form, warn), warn);
    if (section.primary && output.desktopMode && !outputs.some(({ primary }) => primary)) output.primary = true;
    outputs.push(output);
  }
  if (!outputs.some(({ modes }) => modes.length > 0)) {
    throw new Problem(
      'no-modes',
      'The xrandr output has no connected output with a mode. Send all that xrandr prints.',
    );
  }
  return hostDocument(outputs);
}
