/** KDE, through kscreen-doctor. It makes modes from Plasma 6.6 on. */
import { stripVTControlCharacters } from 'node:util';
import type { Timing } from '../../../../modes/mode.ts';
import { hertz } from '../../../../modes/rate.ts';
import { type Change, isNear, type LiveOutput, type Place, type Run } from '../../../system.ts';
import { bySection, type Command, type Desktop, desktop, isDesktop, isWayland } from '../desktop.ts';
import { fromJson, fromText, HEADING } from './kscreen-doctor.ts';

/** `0: 1920x1200@69.98`, under "Custom modes:". The other modes have no space after their id. */
const CUSTOM_MODE = /^\s*(\d+): (\d+)x(\d+)@([\d.]+)/gm;
/** CVT's first version, by which a compositor makes a mode, rounds the width to a multiple of this. */
const CVT_CELL_PIXELS = 8;
/** KScreen::Output::Rotation, whose values are the powers of 2. */
const ROTATIONS = ['none', 'left', 'inverted', 'right', 'flipped', 'flipped90', 'flipped180', 'flipped270'];

/** Only the text tells the version. Before 6.6, addCustomMode adds nothing, and may still exit with 0. */
const isTooOld = (listing: string): boolean => /\bModes:/.test(listing) && !/Custom modes:/.test(listing);

/** Dots part the words of a setting, so an output with one in its name goes by its number. */
function setting({ name, id }: LiveOutput, ...words: unknown[]): string {
  return ['output', name.includes('.') ? id : name, ...words].join('.');
}

function placing({ x, y, transform, scale, primary, extra = [] }: Place, old: Place | undefined): string[] {
  return [
    `position.${x},${y}`,
    transform === old?.transform ? [] : `rotation.${ROTATIONS[Math.log2(Number(transform))]}`,
    scale === old?.scale ? [] : `scale.${scale}`,
    primary ? 'primary' : extra,
  ].flat();
}

function settingsOf({ output, mode, place }: Change): string[] {
  const words = mode
    ? [output.current ? [] : 'enable', `mode.${mode.id}`, place ? placing(place, output.place) : []].flat()
    : ['disable'];
  return words.map((word) => setting(output, word));
}

function adding(output: LiveOutput, { width, height, refreshRate }: Timing): Command {
  return [
    'kscreen-doctor',
    setting(output, 'addCustomMode', width, height, Math.round(hertz(refreshRate) * 1000), 'reduced'),
  ];
}

function isMadeFor(made: Timing, asked: Timing): boolean {
  return Math.abs(made.width - asked.width) < CVT_CELL_PIXELS && isNear({ ...made, width: asked.width }, asked);
}

/** Only the text tells which modes are custom ones. Undefined if this version has none. */
async function customModes(run: Run, { id }: LiveOutput): Promise<(Timing & { index: number })[] | undefined> {
  const listing = stripVTControlCharacters(await run('kscreen-doctor', '--outputs'));
  if (isTooOld(listing)) return undefined;
  const section = listing.split(/^Output: +/m).find((text) => text.startsWith(`${id} `)) ?? '';
  return Array.from(section.matchAll(CUSTOM_MODE), (match) => {
    const [, index = 0, width = 0, height = 0, hz = 0] = match.map(Number);
    return { index, width, height, refreshRate: { numerator: Math.round(hz * 1000), denominator: 1000 } };
  });
}

export const kde: Desktop<'kscreen-doctor'> = desktop({
  name: 'KDE',
  fits: (env) => isWayland(env) && isDesktop(env, 'KDE'),
  source: 'kscreen-doctor',
  listCommand: 'kscreen-doctor -o',
  text: { mark: /\bModes:\s+\d+:\d+x\d/, outputs: bySection(HEADING, fromText) },
  json: { mark: /"currentModeId" *:/, outputs: fromJson },
  // The text of Plasma 5 rounds rates to whole hertz.
  listing: (run) => run('kscreen-doctor', '--json'),
  set: (run, changes) => run('kscreen-doctor', ...changes.flatMap(settingsOf)),
  async canMake(run, output, warn) {
    const modes = await customModes(run, output);
    if (modes?.length)
      warn("In Plasma 6.6 and 6.7, each new mode lowers the rates of the output's other custom modes a little.");
    return modes !== undefined;
  },
  async make(run, output, mode) {
    await run(...adding(output, mode));
    const now = (await kde.outputs(run)).find(({ name }) => name === output.name);
    const made = now?.modes.findLast((each) => isMadeFor(each, mode));
    if (made === undefined) throw new Error('kscreen-doctor did not add it.');
    return made;
  },
  isMadeFor,
  async remove(run, output, mode) {
    const made = (await customModes(run, output))?.findLast((each) => isMadeFor(each, mode));
    if (made) await run('kscreen-doctor', setting(output, 'removeCustomMode', made.index));
  },
  script: {
    commands: (output, mode) => [adding(output, mode)],
    caveat: 'That takes Plasma 6.6, which may round a width to a multiple of 8. Otherwise use the edid target.',
    isTooOld,
  },
});
