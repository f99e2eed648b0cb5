/** What may keep a host from showing a mode that its EDID lists. */
import type { Timing } from '../../modes/mode.ts';
import type { Warn } from '../../sources/warnings.ts';
import { timingsText } from '../../streaming/advice/rules.ts';
import type { Signal } from '../cvt.ts';
import { edidSignal } from './detailed-timing.ts';
import type { Monitor } from './layout.ts';
import { isDisplayPort, isInRange, maxHdmiClockKhz } from './stated-limits.ts';

const HDMI_2_CLOCK_KHZ = 600_000;
const SINGLE_LINK_CLOCK_KHZ = 165_000;

function warnWhere(modes: readonly Timing[], applies: (signal: Signal) => boolean, words: string, warn: Warn): void {
  const named = modes.filter((mode) => applies(edidSignal(mode)));
  if (named.length > 0) warn(`${words}: ${timingsText(named)}.`);
}

export function warnOfForcedConnectors({ hdr }: Monitor, modes: readonly Timing[], warn: Warn): void {
  const words = "On a forced connector, NVIDIA's driver may refuse";
  warnWhere(modes, (signal) => signal.pixelClockKhz > HDMI_2_CLOCK_KHZ, `${words} these modes above 600 MHz`, warn);
  if (hdr) warn(`${words} HDR, though the EDID declares it.`);
}

export function warnOfStatedLimits({ base, extensions, hdmi }: Monitor, modes: readonly Timing[], warn: Warn): void {
  warnWhere(
    modes,
    (signal) => !isInRange(base, signal) || signal.pixelClockKhz > maxHdmiClockKhz(extensions),
    'A real monitor may stay dark at modes beyond the limits that its EDID states, and a driver may drop them',
    warn,
  );
  warnWhere(
    modes,
    (signal) => !hdmi && !isDisplayPort(base) && signal.pixelClockKhz > SINGLE_LINK_CLOCK_KHZ,
    "The EDID has no HDMI vendor block, so on an HDMI port NVIDIA's driver drops these modes above 165 MHz",
    warn,
  );
}
