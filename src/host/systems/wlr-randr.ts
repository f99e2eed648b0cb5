/** Compositors that serve wlr-output-management, such as Hyprland, niri, COSMIC and labwc, through wlr-randr. */
import { messageOf } from '../../problems.ts';
import { waylandTools } from '../../sources/linux/wayland/layouts.ts';
import { WLR_RANDR } from '../../sources/linux/wayland/wlr-randr.ts';
import { timingText } from '../../streaming/advice/rules.ts';
import { outputsIn, withHeadless } from './listed.ts';
import type { Run } from './run-tool.ts';
import { type System, unsupported } from './system.ts';

/** Older versions have no --json. */
const [TEXT_LAYOUT] = waylandTools(WLR_RANDR);

/** Only asking tells whether a compositor serves the protocol. */
function listing(run: Run): Promise<string> {
  return run('wlr-randr').catch((error: unknown) => {
    if (!messageOf(error).includes('wlr-output-management')) throw error;
    throw new Error(unsupported(`${process.env.XDG_CURRENT_DESKTOP || 'another compositor'} on Wayland`));
  });
}

export const wlrRandr: System = {
  name: 'wlr-randr',
  listing,
  forgetsCustomModes: true,
  outputs: async (run) => outputsIn(await listing(run), TEXT_LAYOUT).map(withHeadless),
  set: (run, { name }, mode) => run('wlr-randr', '--output', name, '--mode', `${timingText(mode)}Hz`),
  async make(run, { name }, mode) {
    await run('wlr-randr', '--output', name, '--custom-mode', `${timingText(mode)}Hz`);
    return mode;
  },
};
