/** The sizes that Windows' graphics drivers offer beside an EDID's, by scaling them to the native one. */
import type { StoredMode, Timing } from '../../modes/mode.ts';

export const DRIVERS = ['nvidia', 'amd', 'intel'] as const;
export type Driver = (typeof DRIVERS)[number];

/** From public logs of nine hosts: the sizes on at least half of a vendor's hosts whose screens could hold them. */
export const DRIVER_SIZES: Readonly<Record<Driver, string>> = {
  nvidia: `640x480 720x480 720x576 800x600 1024x768 1152x864 1176x664 1280x720 1280x768 1280x800 1280x960 1280x1024
    1360x768 1366x768 1440x900 1440x1080 1600x900 1600x1024 1600x1200 1680x1050 1920x1080 1920x1200 1920x1440 2560x1440`,
  amd: `640x480 800x600 1024x768 1280x720 1280x800 1280x1024 1366x768 1600x900 1600x1200 1680x1050 1920x1080 1920x1200
    2048x1536 2560x1600`,
  intel: `320x200 320x240 400x300 512x384 640x400 640x480 800x600 1024x768 1152x864 1280x600 1280x720 1280x768 1280x800
    1280x960 1280x1024 1360x768 1366x768 1400x1050 1440x900 1600x900 1600x1200 1680x1050 1920x1080 1920x1200`,
};

/** The monitor gets its native timing whatever the scaled size, so each has every progressive rate of the native one. */
export function scaledModes(driver: Driver, native: Timing, modes: readonly StoredMode[]): Timing[] {
  const rates = modes
    .filter((mode) => mode.width === native.width && mode.height === native.height)
    .filter(({ scanlineOrdering, stereo }) => scanlineOrdering === undefined && !stereo)
    .map(({ refreshRate }) => refreshRate);
  return [...DRIVER_SIZES[driver].matchAll(/(\d+)x(\d+)/g)]
    .map(([, width, height]) => ({ width: Number(width), height: Number(height) }))
    .filter(({ width, height }) => width <= native.width && height <= native.height)
    .flatMap((size) => rates.map((refreshRate) => ({ ...size, refreshRate })));
}
