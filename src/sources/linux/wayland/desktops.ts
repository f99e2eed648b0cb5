/** The desktops on Wayland. Each is one file or folder, and one row here. Of those that fit a session, the first wins. */
import { gnome } from './gnome/gnome.ts';
import { hyprland } from './hyprland/hyprland.ts';
import { kde } from './kde/kde.ts';
import { sway } from './sway.ts';
import { wlrRandr } from './wlr-randr.ts';

export const DESKTOPS = [sway, hyprland, kde, gnome, wlrRandr];

export const listCommandsOf = (desktops: readonly { readonly listCommand: string }[]): string =>
  desktops.map(({ listCommand }) => listCommand).join(', ');
