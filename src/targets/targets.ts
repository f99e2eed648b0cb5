import { edid } from './edid/edid.ts';
import { iddOptions } from './idd-options.ts';
import { parsec } from './parsec.ts';
import { sunshine } from './sunshine.ts';
import type { Target } from './target.ts';
import { vddSettings } from './vdd-settings.ts';
import { xrandr } from './xrandr.ts';

export const TARGETS = {
  'vdd-settings': vddSettings,
  'idd-options': iddOptions,
  parsec,
  edid,
  xrandr,
  sunshine,
} as const satisfies Record<string, Target>;

export type TargetName = keyof typeof TARGETS;

export const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];
