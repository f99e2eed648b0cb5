/** Hyprland, through hyprctl. wlr-randr shows no current mode there while a custom one is set. */
import { quote } from '../../../../problems.ts';
import { timingText } from '../../../../streaming/advice/rules.ts';
import type { Change, LiveMode, Run } from '../../../system.ts';
import { bySection, type Command, type Desktop, desktop, isDesktop, isWayland } from '../desktop.ts';
import { CUSTOM_MODES } from '../wlroots.ts';
import { fromJson, fromText, HEADING } from './hyprctl.ts';

/** A change waits for the next frame, which a still desktop never draws. An empty notice for 1 ms makes it draw. */
const DRAW: Command = ['hyprctl', 'notify', '-1', '1', '0', ' '];
/** Hyprland's scales are whole multiples of 1/120. */
const SCALE_STEPS = 120;

/** A service may have the desktop's name, but not its instance's. */
function hyprctl(run: Run, [tool, ...args]: Command): Promise<string> {
  return run(tool, ...(process.env.HYPRLAND_INSTANCE_SIGNATURE ? [] : ['--instance', '0']), ...args);
}

/** A scale that does not divide the mode brings an error onto the screen. Older versions print only two decimals. */
function scaleFor({ width, height }: LiveMode, printed: number): number {
  const divides = (steps: number): boolean => [width, height].every((side) => (side * SCALE_STEPS) % steps === 0);
  const steps = [Math.round, Math.floor, Math.ceil].map((round) => round(printed * SCALE_STEPS)).find(divides);
  return steps ? Number((steps / SCALE_STEPS).toFixed(6)) : 1;
}

/** A rule replaces the output's earlier one, so it repeats all that is to stay. Undefined switches the output off. */
function ruleOf({ output, mode, place }: Change): Record<string, string> | undefined {
  if (!/^\w[\w.-]*$/.test(output.name))
    throw new Error(`Hyprland's rules cannot name the output ${quote(output.name)}.`);
  if (mode === undefined) return undefined;
  const { x, y, scale = 1, transform = '0', extra = [] } = place ?? output.place ?? {};
  return {
    mode: timingText(mode),
    position: x !== undefined && (place || output.current) ? `${x}x${y}` : 'auto',
    scale: String(scaleFor(mode, scale)),
    transform,
    ...Object.fromEntries(extra.map((setting) => setting.split(','))),
  };
}

function keyword(change: Change): Command {
  const { mode = 'disable', position = [], scale = [], ...rest } = ruleOf(change) ?? {};
  return [
    'hyprctl',
    'keyword',
    'monitor',
    [change.output.name, mode, position, scale, Object.entries(rest)].flat(2).join(),
  ];
}

/** For a configuration in Lua, where a rule is merged into the earlier one. */
function lua(change: Change): Command {
  const rule = ruleOf(change);
  const fields = Object.entries(rule ? { mirror: '', ...rule } : {}).map(
    ([key, value]) => `${key} = ${key !== 'mirror' && /^[\d.]+$/.test(value) ? value : JSON.stringify(value)}`,
  );
  const table = [`output = "${change.output.name}"`, `disabled = ${!rule}`, ...fields];
  return ['hyprctl', 'eval', `hl.monitor({ ${table.join(', ')} })`];
}

/** hyprctl exits with 0 whatever it answers. */
async function set(run: Run, changes: readonly Change[]): Promise<void> {
  for (const change of changes) {
    let answer = await hyprctl(run, keyword(change));
    if (answer.includes('Use eval')) answer = await hyprctl(run, lua(change));
    if (answer.trim() !== 'ok') throw new Error(`hyprctl answered ${quote(answer.trim())}.`);
  }
  await hyprctl(run, DRAW);
}

export const hyprland: Desktop<'hyprctl'> = desktop({
  name: 'Hyprland',
  fits: (env) => Boolean(env.HYPRLAND_INSTANCE_SIGNATURE) || (isWayland(env) && isDesktop(env, 'Hyprland')),
  // The name under which 0.2.0 saved its state.
  sessionName: (env) => `wlr-randr ${env.WAYLAND_DISPLAY ?? ''}`,
  source: 'hyprctl',
  listCommand: 'hyprctl monitors all',
  text: { mark: HEADING, outputs: bySection(HEADING, fromText) },
  json: { mark: /"(activeWorkspace|availableModes)" *:/, outputs: fromJson },
  listing: (run) => hyprctl(run, ['hyprctl', '-j', 'monitors', 'all']),
  set,
  ...CUSTOM_MODES,
  script: {
    commands: (output, mode) => [keyword({ output, mode }), DRAW],
    caveat: 'With a configuration in Lua, use "modematch apply --add".',
  },
});
