/** sway, through swaymsg. */
import type { Timing } from '../../modes/mode.ts';
import { quote } from '../../problems.ts';
import { waylandTools } from '../../sources/linux/wayland/layouts.ts';
import { SWAYMSG } from '../../sources/linux/wayland/swaymsg.ts';
import { timingText } from '../../streaming/advice/rules.ts';
import { outputsIn, withHeadless } from './listed.ts';
import type { Run } from './run-tool.ts';
import type { LiveOutput, System } from './system.ts';

const [, JSON_LAYOUT] = waylandTools(SWAYMSG);

const listing = (run: Run): Promise<string> => run('swaymsg', '--raw', '--type', 'get_outputs');

/** sway splits the command itself, and between quotes still reads escapes and variables. */
async function setMode(run: Run, { name, scale }: LiveOutput, verb: string, mode: Timing): Promise<Timing> {
  if (/["\\$]/.test(name)) throw new Error(`sway's commands cannot name the output ${quote(name)}.`);
  // Where none is configured, sway would work out a new scale for the new mode.
  const sameScale = Number(scale) > 0 ? ` scale ${Number(scale)}` : '';
  await run('swaymsg', `output "${name}" ${verb} ${timingText(mode)}Hz${sameScale}`);
  return mode;
}

export const sway: System = {
  name: 'sway',
  listing,
  forgetsCustomModes: true,
  outputs: async (run) => outputsIn(await listing(run), JSON_LAYOUT).map(withHeadless),
  set: (run, output, mode) => setMode(run, output, 'mode', mode),
  make: (run, output, mode) => setMode(run, output, 'mode --custom', mode),
};
