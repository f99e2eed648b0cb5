/** What the desktops that are built on wlroots, or like it, have in common. */
import { timingText } from '../../../streaming/advice/rules.ts';
import type { LiveMode, System } from '../../system.ts';

/** They set a custom mode as they do a listed one. */
export const CUSTOM_MODES: Pick<System, 'forgetsCustomModes' | 'make'> = {
  forgetsCustomModes: true,
  make: async (_run, _output, mode) => mode,
};

export const CUSTOM_MODE_CAVEAT = 'Where the compositor refuses it, use the edid target.';

/** wlroots names an output for its backend. */
export function isHeadless(name: string): boolean {
  return /^HEADLESS-\d+$/.test(name);
}

/** `noRate` is how the tool is told that a mode has none. */
export function modeWord(mode: LiveMode, noRate = ''): string {
  return mode.untimed ? `${mode.width}x${mode.height}${noRate}` : `${timingText(mode)}Hz`;
}
