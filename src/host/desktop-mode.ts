/** Puts an output's desktop mode together from what two Windows calls tell, in the terms of its mode list. */
import { wholeHertz } from '../directx/d3d9-adapter.ts';
import { type Mode, SCANLINE_ORDERINGS, type Scaling, type Size, type StoredMode, specifies } from '../modes/mode.ts';
import { compareRateDistances, hertz, type Rate } from '../modes/rate.ts';
import { isUsableRate } from '../sources/host.ts';
import type { DisplaySettings, HostOutput, Signal } from './host.ts';

/** Stands in where Windows says only "the hardware's default". */
export const DEFAULT_RATE: Rate = { numerator: 60, denominator: 1 };

function modesAt({ width, height }: Size, modes: readonly Mode[]): Mode[] {
  return modes.filter((mode) => mode.width === width && mode.height === height);
}

/** The settings give a turned display's size as the user sees it. Where the list does not, the list's way wins. */
function sizeOf({ width, height, sideways }: DisplaySettings, modes: readonly Mode[]): Size {
  const [seen, unturned] = [
    { width, height },
    { width: height, height: width },
  ];
  return sideways && modesAt(seen, modes).length === 0 && modesAt(unturned, modes).length > 0 ? unturned : seen;
}

/**
 * The signal's exact rate; without one, the listed rate that the whole number stands for, as 59 does for 59.94. With a
 * dynamic refresh rate the signal's is not the mode's: a screen of 144 Hz may give 60.
 */
function rateOf(settings: DisplaySettings, signal: Signal | undefined, sameSize: readonly Mode[]): Rate {
  const isKnown = settings.wholeHertz > 1;
  const exact = signal && isUsableRate(signal.refreshRate) ? signal.refreshRate : undefined;
  if (exact && (!isKnown || Math.abs(hertz(exact) - settings.wholeHertz) <= 1)) return exact;
  const whole = isKnown ? { numerator: settings.wholeHertz, denominator: 1 } : DEFAULT_RATE;
  const rates = sameSize
    .filter((mode) => specifies(mode, 'refreshRate'))
    .map(({ refreshRate }) => refreshRate)
    .filter((rate) => !isKnown || wholeHertz(rate) === settings.wholeHertz);
  return rates.sort((a, b) => compareRateDistances(a, b, whole))[0] ?? whole;
}

function orderingOf({ interlaced }: DisplaySettings, signal: Signal | undefined): Mode['scanlineOrdering'] {
  const stated = signal?.scanlineOrdering ? SCANLINE_ORDERINGS.nameOf(signal.scanlineOrdering) : undefined;
  return stated ?? (interlaced ? 'DXGI_MODE_SCANLINE_ORDER_UPPER_FIELD_FIRST' : 'DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE');
}

function scalingOf({ stretched, centered }: DisplaySettings): Scaling {
  if (stretched) return 'DXGI_MODE_SCALING_STRETCHED';
  return centered ? 'DXGI_MODE_SCALING_CENTERED' : 'DXGI_MODE_SCALING_UNSPECIFIED';
}

/** Undefined if the output is not part of the desktop. The format is left to the profile's default. */
export function desktopModeOf(output: HostOutput, modes: readonly Mode[]): StoredMode | undefined {
  const settings = output.settings();
  if (settings === undefined || settings.width === 0 || settings.height === 0) return undefined;
  const signal = output.signal();
  const size = sizeOf(settings, modes);
  return {
    ...size,
    refreshRate: rateOf(settings, signal, modesAt(size, modes)),
    scanlineOrdering: orderingOf(settings, signal),
    scaling: scalingOf(settings),
  };
}
