import { iddOptions } from './idd-options.ts';
import { parsec } from './parsec.ts';
import { sunshine } from './sunshine.ts';
import type { Target } from './target.ts';
import { vddSettings } from './vdd-settings.ts';

export const TARGETS = {
  'vdd-settings': vddSettings,
  'idd-options': iddOptions,
  parsec,
  sunshine,
} as const satisfies Record<string, Target>;

export type TargetName = keyof typeof TARGETS;

export const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];
