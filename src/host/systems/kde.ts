/** KDE on Wayland, through kscreen-doctor. It makes modes from Plasma 6.6 on. */
import { stripVTControlCharacters } from 'node:util';
import type { Timing } from '../../modes/mode.ts';
import { hertz } from '../../modes/rate.ts';
import { KSCREEN_DOCTOR } from '../../sources/linux/wayland/kscreen-doctor.ts';
import { waylandTools } from '../../sources/linux/wayland/layouts.ts';
import { outputsIn } from './listed.ts';
import type { Run } from './run-tool.ts';
import { isNear, type LiveOutput, type System } from './system.ts';

/** The text of Plasma 5 rounds rates to whole hertz. */
const [, JSON_LAYOUT] = waylandTools(KSCREEN_DOCTOR);

/** `0: 1920x1200@69.98`, under "Custom modes:". The other modes have no space after their id. */
const CUSTOM_MODE = /^\s*(\d+): (\d+)x(\d+)@([\d.]+)/gm;
/** CVT's first version, by which a compositor makes a mode, rounds the width to a multiple of this. */
const CVT_CELL_PIXELS = 8;

const listing = (run: Run): Promise<string> => run('kscreen-doctor', '--json');
const outputs = async (run: Run): Promise<LiveOutput[]> => outputsIn(await listing(run), JSON_LAYOUT);

/** Dots part the words of a setting, so an output with one in its name goes by its number. */
function change(run: Run, { name, id }: LiveOutput, ...words: unknown[]): Promise<string> {
  return run('kscreen-doctor', ['output', name.includes('.') ? id : name, ...words].join('.'));
}

function isMadeFor(made: Timing, asked: Timing): boolean {
  return Math.abs(made.width - asked.width) < CVT_CELL_PIXELS && isNear({ ...made, width: asked.width }, asked);
}

/** Only the text tells which modes are custom ones. */
async function customModes(run: Run, { id }: LiveOutput): Promise<(Timing & { index: number })[]> {
  const sections = stripVTControlCharacters(await run('kscreen-doctor', '--outputs')).split(/^Output: +/m);
  const section = sections.find((text) => text.startsWith(`${id} `)) ?? '';
  return Array.from(section.matchAll(CUSTOM_MODE), (match) => {
    const [, index = 0, width = 0, height = 0, hz = 0] = match.map(Number);
    return { index, width, height, refreshRate: { numerator: Math.round(hz * 1000), denominator: 1000 } };
  });
}

export const kde: System = {
  name: 'KDE',
  listing,
  outputs,
  set: (run, output, { id }) => change(run, output, 'mode', id),
  async make(run, output, mode) {
    const millihertz = Math.round(hertz(mode.refreshRate) * 1000);
    await change(run, output, 'addCustomMode', mode.width, mode.height, millihertz, 'reduced');
    const now = (await outputs(run)).find(({ name }) => name === output.name);
    const made = now?.modes.findLast((each) => isMadeFor(each, mode));
    if (made === undefined) throw new Error('kscreen-doctor did not add it.');
    await change(run, output, 'mode', made.id);
    return made;
  },
  isMadeFor,
  async remove(run, output, mode) {
    const made = (await customModes(run, output)).findLast((each) => isMadeFor(each, mode));
    if (made) await change(run, output, 'removeCustomMode', made.index);
  },
};
