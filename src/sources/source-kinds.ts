import { DESKTOPS } from './linux/wayland/desktops.ts';

export const SOURCE_KINDS = [
  'edid',
  'vdd-settings',
  'idd-options',
  'xrandr',
  'profile',
  ...DESKTOPS.map(({ source }) => source),
  'parsec',
  'mode-list',
] as const;
export type SourceKind = (typeof SOURCE_KINDS)[number];
