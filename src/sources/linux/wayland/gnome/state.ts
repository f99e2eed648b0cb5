/** What Mutter's GetCurrentState answers, as busctl prints it in JSON. */
import { type ListedOutput, waylandRate } from '../../listing.ts';
import { itemsAt, member, textAt } from '../json.ts';

/** A monitor's properties that a change would reset, each with its name and type in ApplyMonitorsConfig. */
const KEPT = {
  'is-underscanning': ['underscanning', 'b'],
  'color-mode': ['color-mode', 'u'],
  'rgb-range': ['rgb-range', 'u'],
};
const BT2100 = 1;
const PHYSICAL_LAYOUT = '2';

const monitorsIn = (reply: unknown): unknown[] => itemsAt(reply, 'data', '1');

/** A monitor is `[[connector, ...], modes, properties]`, and a mode `[id, width, height, hertz, _, scales, properties]`. */
function outputOf(monitor: unknown, logical: unknown): ListedOutput {
  const modes = itemsAt(monitor, '1').map((mode) => ({
    id: textAt(mode, '0'),
    width: textAt(mode, '1'),
    height: textAt(mode, '2'),
    rate: waylandRate(textAt(mode, '3')),
    interlaced: member(mode, '6', 'is-interlaced', 'data') === true,
    current: logical !== undefined && member(mode, '6', 'is-current', 'data') === true,
  }));
  const extra = Object.entries(KEPT).flatMap(([key, words]) => {
    const value = member(monitor, '2', key, 'data');
    return value ? [...words, String(value)] : [];
  });
  const [x = 0, y = 0, scale = 1, transform = 0] = itemsAt(logical).slice(0, 4).map(Number);
  return {
    name: textAt(monitor, '0', '0'),
    modes,
    sideways: transform % 2 === 1,
    primary: member(logical, '4') === true,
    place: logical === undefined ? undefined : { x, y, scale, transform: String(transform), extra },
    hdr: itemsAt(monitor, '2', 'supported-color-modes', 'data').includes(BT2100) || undefined,
  };
}

/** A logical monitor is `[x, y, scale, transform, primary, monitors]`. Monitors that mirror each other share one. */
export function outputsInState(reply: unknown): ListedOutput[] {
  const logicals = new Map(
    itemsAt(reply, 'data', '2').flatMap((logical) => itemsAt(logical, '5').map((each) => [textAt(each, '0'), logical])),
  );
  return monitorsIn(reply).map((monitor) => outputOf(monitor, logicals.get(textAt(monitor, '0', '0'))));
}

/** Each mode takes only some scales. */
export function nearestScale(reply: unknown, name: string, modeId: string | undefined, scale: number): number {
  const monitor = monitorsIn(reply).find((each) => textAt(each, '0', '0') === name);
  const mode = itemsAt(monitor, '1').find((each) => textAt(each, '0') === modeId);
  const scales = itemsAt(mode, '5').map(Number);
  return scales.sort((a, b) => Math.abs(a - scale) - Math.abs(b - scale))[0] ?? 1;
}

export function settingsOf(reply: unknown): { serial: string; isScaled: boolean; properties: string[] } {
  const property = (key: string): string => textAt(reply, 'data', '3', key, 'data');
  const layoutMode = property('layout-mode');
  return {
    serial: textAt(reply, 'data', '0'),
    isScaled: layoutMode !== PHYSICAL_LAYOUT,
    properties: property('supports-changing-layout-mode') === 'true' ? ['layout-mode', 'u', layoutMode] : [],
  };
}
