/** X11, through xrandr. */
import { type Timing, turned } from '../../modes/mode.ts';
import { liveOutput } from '../../sources/linux/live.ts';
import { isXwayland, screenMaximum } from '../../sources/linux/x-screen.ts';
import { allOutputs } from '../../sources/linux/xrandr.ts';
import type { Change, Run, System } from '../../sources/system.ts';
import { timingText } from '../../streaming/advice/rules.ts';
import { MODELINE_RULES, modeline } from '../../targets/xrandr-modeline.ts';

export const GAMESCOPE_REFUSAL =
  'This is gamescope, whose mode modematch can neither read nor set. Start it with -W, -H and -r, or stream from a desktop session.';

/** No mode of the user's has such a name, so none of theirs is ever removed. */
const nameOf = (mode: Timing): string => `${timingText(mode).replace('@', '_')}_modematch`;

/** Without --current the server probes every connector, which makes a running picture stutter. */
async function listing(run: Run): Promise<string> {
  const text = await run('xrandr', '--verbose', '--current');
  if (/^gamescope connected/m.test(text)) throw new Error(GAMESCOPE_REFUSAL);
  if (!isXwayland(text)) return text;
  throw new Error('DISPLAY is that of Xwayland, whose modes are emulated. Set WAYLAND_DISPLAY as in the session.');
}

function settingsOf({ output, mode, place }: Change): string[] {
  return [
    ['--output', output.name],
    mode ? ['--mode', `${mode.id}`] : '--off',
    mode && place ? ['--pos', `${place.x}x${place.y}`, '--rotate', place.transform, ...(place.extra ?? [])] : [],
    place?.primary ? '--primary' : [],
  ].flat();
}

function losesPrimary(changes: readonly Change[]): boolean {
  return changes.some(({ output, place }) => output.primary && place) && !changes.some(({ place }) => place?.primary);
}

export const x11: System = {
  name: 'X11',
  listing,
  async outputs(run) {
    const text = await listing(run);
    const maximum = screenMaximum(text);
    const fits = ({ width, height }: Timing): boolean =>
      !maximum || (width <= maximum.width && height <= maximum.height);
    return allOutputs(text.replaceAll('\t', ' '))
      .map(liveOutput)
      .map((output) => ({
        ...output,
        modes: output.modes.filter((mode) => fits(turned(output, mode))),
      }));
  },
  set: (run, changes) =>
    run('xrandr', ...(losesPrimary(changes) ? ['--noprimary'] : []), ...changes.flatMap(settingsOf)),
  async make(run, { name }, mode) {
    const cause = MODELINE_RULES.refuses(mode);
    if (cause) throw new Error(`No modeline gives it, as ${cause}.`);
    // This fails where the name is defined already, as for another output. Any other failure shows in --addmode.
    await run('xrandr', '--newmode', nameOf(mode), ...modeline(mode)).catch(() => {});
    await run('xrandr', '--addmode', name, nameOf(mode));
    return { ...mode, id: nameOf(mode) };
  },
  async remove(run, { name }, mode) {
    // Each fails where `make` did not get so far, and --rmmode also while another output has the mode.
    const failure = await run('xrandr', '--delmode', name, nameOf(mode)).then(
      () => undefined,
      (error: unknown) => error,
    );
    await run('xrandr', '--rmmode', nameOf(mode)).catch(() => {});
    if (failure && (await listing(run)).includes(` ${nameOf(mode)} (`)) throw failure;
  },
};
