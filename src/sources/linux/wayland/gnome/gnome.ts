/** GNOME, through Mutter's D-Bus interface. Only newer versions have gdctl, so busctl makes the calls. */
import { turned } from '../../../../modes/mode.ts';
import { type Change, type LiveMode, type LiveOutput, type Place, type Run, TimedOut } from '../../../system.ts';
import { liveOutput } from '../../live.ts';
import { type Desktop, desktop, isDesktop, isWayland } from '../desktop.ts';
import { MARK, outputsInTree } from './gdctl.ts';
import { atOrigin, byPosition, following, inARow, type Rectangle } from './rectangles.ts';
import { nearestScale, outputsInState, settingsOf } from './state.ts';

const NAME = 'org.gnome.Mutter.DisplayConfig';
const CALL = ['--user', '--json=short', '--', 'call', NAME, '/org/gnome/Mutter/DisplayConfig', NAME];
/** It is not saved, and asks nobody to confirm it. */
const TEMPORARY = '1';

interface Monitor extends Rectangle, Place {
  readonly name: string;
  readonly mode: LiveMode;
}

const listing = (run: Run): Promise<string> => run('busctl', ...CALL, 'GetCurrentState');

/** All that are on after the changes. */
function monitorsAfter(state: unknown, changes: readonly Change[]): Monitor[] {
  function monitorOf({ name }: LiveOutput, mode: LiveMode, place: Place): Monitor {
    const scale = nearestScale(state, name, mode.id, place.scale);
    const { width, height } = turned({ sideways: Number(place.transform) % 2 === 1 }, mode);
    const side = (pixels: number): number => Math.round(settingsOf(state).isScaled ? pixels / scale : pixels);
    return { ...place, name, mode, scale, width: side(width), height: side(height) };
  }
  let monitors = outputsInState(state)
    .map(liveOutput)
    .flatMap((output) => (output.current && output.place ? monitorOf(output, output.current, output.place) : []));
  for (const { output, mode, place } of changes) {
    const old = monitors.find(({ name }) => name === output.name);
    monitors = monitors.filter((each) => each !== old);
    if (mode === undefined) continue;
    const [last] = monitors.toSorted((a, b) => b.x + b.width - a.x - a.width);
    const beside = { x: last ? last.x + last.width : 0, y: last?.y ?? 0, scale: 1, transform: '0' };
    const changed = monitorOf(output, mode, place ?? old ?? beside);
    if (old && !place) monitors = following(monitors, old, changed);
    monitors = [changed, ...monitors];
  }
  return monitors;
}

/** Monitors that cover one rectangle mirror each other. */
function logicalMonitors(monitors: readonly Monitor[]): (Monitor & { readonly members: Monitor[] })[] {
  const keyOf = ({ x, y, width, height }: Rectangle): string => `${x} ${y} ${width} ${height}`;
  return [...new Set(monitors.map(keyOf))].map((key) => {
    const members = monitors.filter((each) => keyOf(each) === key);
    return { ...(members[0] as Monitor), primary: members.some(({ primary }) => primary), members };
  });
}

/** A dictionary for busctl, from the name, type and value of each of its entries. */
const dictionary = (words: readonly string[] = []): unknown[] => [words.length / 3, ...words];

async function set(run: Run, changes: readonly Change[]): Promise<unknown> {
  const state: unknown = JSON.parse(await listing(run));
  const { serial, properties } = settingsOf(state);
  const wanted = logicalMonitors(monitorsAfter(state, changes));
  function configure(layout: typeof wanted): Promise<string> {
    const main = layout.find(({ primary }) => primary) ?? layout[0];
    const logicals = layout
      .toSorted(byPosition)
      .flatMap((each) => [
        ...[each.x, each.y, each.scale, each.transform, each === main, each.members.length],
        ...each.members.flatMap(({ name, mode, extra }) => [name, mode.id, ...dictionary(extra)]),
      ]);
    const values = [serial, TEMPORARY, layout.length, ...logicals, ...dictionary(properties)].map(String);
    return run('busctl', ...CALL, 'ApplyMonitorsConfig', 'uua(iiduba(ssa{sv}))a{sv}', ...values);
  }
  return configure(atOrigin(wanted)).catch((error: unknown) => {
    if (error instanceof TimedOut) throw error;
    return configure(inARow(wanted));
  });
}

export const gnome: Desktop<'gdctl'> = desktop({
  name: 'GNOME',
  fits: (env) => isWayland(env) && isDesktop(env, 'GNOME'),
  source: 'gdctl',
  listCommand: 'gdctl show --verbose',
  text: { mark: MARK, outputs: outputsInTree },
  json: { mark: /"type" *: *"ua\(\(ssss\)a\(siiddada/, outputs: outputsInState },
  listing,
  set,
});
