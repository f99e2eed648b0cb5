/** The Linux tools whose listings are read. */
import type { Warn } from '../warnings.ts';
import type { Tool } from './listing.ts';
import { DESKTOPS } from './wayland/desktops.ts';
import { XRANDR } from './xrandr.ts';

type KnownTool = Tool<'xrandr' | (typeof DESKTOPS)[number]['source']>;

const TOOLS: readonly KnownTool[] = [XRANDR, ...DESKTOPS.flatMap<KnownTool>(({ tools }) => tools)];

function lastPlace({ mark }: KnownTool, text: string): number {
  let place = -1;
  for (const { index } of text.matchAll(new RegExp(mark, 'gm'))) place = index;
  return place;
}

/** The tool that printed the text's last listing, if any did. */
export function lastToolIn(text: string, warn: Warn): KnownTool | undefined {
  const tools = TOOLS.filter(({ is }) => is(text));
  if (tools.length <= 1) return tools[0];
  const places = tools.map((tool) => lastPlace(tool, text));
  const last = tools[places.indexOf(Math.max(...places))];
  warn(`The text holds more than one listing. Only the last is taken, which is ${last?.source}'s.`);
  return last;
}
