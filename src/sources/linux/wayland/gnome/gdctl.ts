/** The tree that gdctl show prints. */
import { quote } from '../../../../problems.ts';
import type { Warn } from '../../../warnings.ts';
import { type ListedMode, type ListedOutput, waylandRate } from '../../listing.ts';
import { type Section, sectionsOf, settingOf } from '../../sections.ts';
import { isSideways } from '../desktop.ts';

/** Its lines' branches, also as a wrong code page shows them. */
const BRANCHES = /^(?:[^\p{ASCII}\n]| ){1,100}/gmu;
export const MARK = /^[^\w\n]{3,40}(Current mode|Preferred mode|Modes \(\d+\)) *\n\W{3,100}\d+x\d+i?@/m;
const MONITOR = /^Monitor (\S+)(?: \(.*)?$/;
const LOGICAL_MONITOR = /^Logical monitor #\d/;
/** Each mode of a monitor with a variable rate comes again with `+vrr`. */
const MODE = /^(\d+)x(\d+)(i)?@([\d.]+)(?:\+vrr)?$/;

function modesOf({ lines }: Section): ListedMode[] {
  const modes: ListedMode[] = [];
  for (const [index, { text, number }] of lines.entries()) {
    const [, width, height = '', scan, hz] = MODE.exec(text) ?? [];
    const current = lines[index - 1]?.text === 'Current mode';
    if (width) modes.push({ width, height, rate: waylandRate(hz), interlaced: scan === 'i', current, line: number });
    else if (text.startsWith('is-current')) modes.push(...modes.splice(-1).map((mode) => ({ ...mode, current: true })));
  }
  return modes;
}

type Logical = Pick<ListedOutput, 'sideways' | 'primary'>;

function outputOf(section: Section, logical: Logical | undefined, warn: Warn): ListedOutput {
  const [name, modes] = [section.heading[1] ?? '', modesOf(section)];
  const has = (pattern: RegExp): boolean => section.lines.some(({ text }) => pattern.test(text));
  const mend = 'Send all that gdctl show --verbose prints';
  if (!has(/^Modes \(/)) warn(`Only one mode of ${quote(name)} is listed. ${mend}.`);
  else if (logical && !modes.some(({ current }) => current))
    warn(`No mode of ${quote(name)} is marked current. ${mend}.`);
  return {
    name,
    modes,
    sideways: false,
    ...logical,
    hdr: has(/^supported-color-modes .*bt2100/) || undefined,
  };
}

export function* outputsInTree(tree: string, warn: Warn): Generator<ListedOutput> {
  const text = tree.replace(BRANCHES, '');
  const logicals = new Map<string, Logical>();
  // Those of the last listing alone. Each ends with a line for each of its monitors.
  for (const section of sectionsOf(text.slice(text.lastIndexOf('Logical monitors:')), LOGICAL_MONITOR)) {
    const sideways = isSideways(settingOf(section, 'Transform'));
    const logical = { sideways, primary: /^(yes|True)$/.test(settingOf(section, 'Primary') ?? '') };
    for (const line of section.lines) logicals.set(line.text.split(' ', 1)[0] as string, logical);
  }
  for (const section of sectionsOf(text, MONITOR))
    yield outputOf(section, logicals.get(section.heading[1] ?? ''), warn);
}
