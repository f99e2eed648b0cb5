/** An export of Parsec's registry key: the presets of its virtual display, and the modes in the slots. */
import type { Timing } from '../../modes/mode.ts';
import type { ProfileDocument } from '../../schema/profile.ts';
import { hostDocument, ModeSet } from '../host.ts';
import type { TextKind } from '../text-kind.ts';
import type { Warn } from '../warnings.ts';
import { isParsecExport, modeIn, readSlots } from './parsec-slots.ts';

/** As nomi-san/parsec-vdd (MIT) documents them at a827c71376. */
export const PRESETS = [
  {
    rates: [24, 30, 60, 144, 240],
    sizes: `4096x2160 3840x2160 3840x1600 3840x1080 3440x1440 3200x1800
      2880x1620 2560x1600 2560x1440 2560x1080 1920x1080 1600x1200`,
  },
  { rates: [60, 144, 240], sizes: '2048x1152 1920x1200 1680x1050 1600x900 1440x900 1366x768 1280x800 1280x720' },
  { rates: [60], sizes: '3240x2160 3000x2000 2880x1800 2736x1824 2496x1664 2256x1504 1800x1200' },
].flatMap(({ rates, sizes }) =>
  sizes.split(/\s+/).flatMap((size) => {
    const [width, height] = size.split('x').map(Number);
    return rates.flatMap((hz) => modeIn({ width, height, hz }) ?? []);
  }),
);

const DEFAULT_MODE: Timing = { width: 1920, height: 1080, refreshRate: { numerator: 60, denominator: 1 } };

function read(text: string, warn: Warn): ProfileDocument {
  const modes = new ModeSet();
  for (const mode of [...PRESETS, ...readSlots(text, warn).map(modeIn)]) if (mode) modes.add(mode);
  return hostDocument([{ desktopMode: DEFAULT_MODE, modes: modes.list() }], warn, 'Parsec Virtual Display Adapter');
}

export const PARSEC: TextKind<'parsec'> = {
  source: 'parsec',
  is: isParsecExport,
  comments: /;.*/g,
  read,
};
