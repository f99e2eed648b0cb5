import { Problem } from '../problems.ts';
import type { Format } from './dxgi-formats.ts';
import { type FeatureLevel, type FormatBits, formatsAtLevel, reaches } from './formats.ts';
import type { Mode, StoredMode } from './mode.ts';
import type { ModeList } from './mode-list.ts';

/** Whose mode an output takes as its desktop: its own, the primary output's, or one made up for lack of both. */
export const DESKTOP_SOURCES = ['desktop', 'default-desktop', 'assumed-desktop'] as const;
export type DesktopSource = (typeof DESKTOP_SOURCES)[number];

/** All that the rules need to know of an output and its adapter. */
export interface Display {
  readonly list: ModeList;
  readonly desktop: Mode;
  readonly desktopSource: DesktopSource;
  readonly featureLevel: FeatureLevel;
  /** What the driver offers, before a device's level narrows it. */
  readonly scanOutFormats: FormatBits;
  readonly available: boolean;
  readonly stereoEnabled: boolean;
  readonly hdr: boolean;
  /** Its encoder's limits. Windows' rules see neither these nor `createsModes`. */
  readonly maxWidth: number | undefined;
  readonly maxHeight: number | undefined;
  readonly createsModes: boolean;
}

function defaultDesktopFormat(list: ModeList): Format {
  const preferred: Format[] = ['DXGI_FORMAT_B8G8R8A8_UNORM', ...list.formats];
  return preferred.find((format) => list.has(format)) ?? list.formatsWithModes()[0] ?? (list.formats[0] as Format);
}

/** Gives a desktop mode the members that its profile left out. */
export function completeDesktopMode(given: StoredMode, list: ModeList): Mode {
  return {
    width: given.width,
    height: given.height,
    refreshRate: given.refreshRate,
    format: given.format ?? defaultDesktopFormat(list),
    scanlineOrdering: given.scanlineOrdering ?? 'DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE',
    scaling: given.scaling ?? 'DXGI_MODE_SCALING_UNSPECIFIED',
    stereo: given.stereo ?? false,
  };
}

/** Kept, since every write to a profile places all its outputs again. */
const assumedDesktops = new WeakMap<ModeList, Mode>();

function largestSize(list: ModeList): { width: number; height: number } {
  let [width, height] = [0, 0];
  for (let size = 0; size < list.sizeCount; size++) {
    if (list.sizeWidth(size) * list.sizeHeight(size) < width * height) continue;
    width = list.sizeWidth(size);
    height = list.sizeHeight(size);
  }
  return { width, height };
}

/** The desktop of an output on a host with none: the size with most pixels (the wider of two), at 60 Hz. */
export function assumedDesktop(list: ModeList): Mode {
  const refreshRate = { numerator: 60, denominator: 1 };
  const desktop = assumedDesktops.get(list) ?? completeDesktopMode({ ...largestSize(list), refreshRate }, list);
  assumedDesktops.set(list, desktop);
  return desktop;
}

export function scannedOutBy(device: FeatureLevel, display: Display): FormatBits {
  return formatsAtLevel(device) & display.scanOutFormats;
}

export function supportsDevice(display: Display, device: FeatureLevel | undefined): boolean {
  return device === undefined || reaches(display.featureLevel, device);
}

/** Refuses a call that Windows would refuse whatever its other arguments. */
export function checkDisplay(display: Display, device?: FeatureLevel): void {
  if (!display.available) {
    throw new Problem(
      'output-not-available',
      'The output has available set to false, as under Remote Desktop. Use another output, or store a new profile.',
    );
  }
  if (!supportsDevice(display, device)) {
    throw new Problem(
      'device-unsupported',
      `device is ${device} but the adapter reaches only ${display.featureLevel}. Ask for that level or a lower one.`,
    );
  }
}
