/** What QueryDisplayConfig and DisplayConfigGetDeviceInfo tell of the monitor behind an output. */
import koffi, { type TypeObject } from 'koffi';
import type { ModeDesc, Signal } from '../host.ts';
import { ADVANCED_COLOR_BITS, ADVANCED_COLOR_INFO_2, CONSTANTS, STRUCTS } from './abi.ts';
import { callFunction, roomFor, structsIn } from './calls.ts';

/** One end of a path: an output, or a monitor. */
interface Device {
  readonly adapterId: object;
  readonly id: number;
}

interface DisplayPath {
  readonly sourceInfo: Device;
  readonly targetInfo: Device & { readonly refreshRate: ModeDesc['RefreshRate']; readonly scanLineOrdering: number };
}

const MAX_ATTEMPTS = 5;

/** In order of priority. Empty where Windows refuses, as in a remote session. */
function activePaths(): DisplayPath[] {
  const flags = CONSTANTS.QDC_ONLY_ACTIVE_PATHS;
  const pathCount: [number] = [0];
  const modeCount: [number] = [0];
  // A display can arrive between the call that counts and the call that reads, as virtual ones do at logon.
  for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
    if (callFunction('GetDisplayConfigBufferSizes', flags, pathCount, modeCount) !== 0) return [];
    const paths = roomFor(STRUCTS.DISPLAYCONFIG_PATH_INFO, pathCount[0]);
    const modes = roomFor(STRUCTS.DISPLAYCONFIG_MODE_INFO, modeCount[0]);
    const error = callFunction('QueryDisplayConfig', flags, pathCount, paths, modeCount, modes, null);
    if (error === 0) return structsIn(paths, STRUCTS.DISPLAYCONFIG_PATH_INFO, pathCount[0]);
    if (error !== CONSTANTS.ERROR_INSUFFICIENT_BUFFER) return [];
  }
  throw new Error(
    'QueryDisplayConfig failed with ERROR_INSUFFICIENT_BUFFER. The displays are changing: capture again once they settle.',
  );
}

/** Undefined where Windows does not know this type of request, or refuses it. */
function deviceInfo<Info>({ adapterId, id }: Device, type: number, struct: TypeObject): Info | undefined {
  const packet = roomFor(struct, 1);
  koffi.encode(packet, STRUCTS.DISPLAYCONFIG_DEVICE_INFO_HEADER, { type, size: struct.size, adapterId, id });
  return callFunction('DisplayConfigGetDeviceInfo', packet) === 0 ? structsIn<Info>(packet, struct, 1)[0] : undefined;
}

function monitorOf(deviceName: string): DisplayPath['targetInfo'] | undefined {
  const [type, struct] = [
    CONSTANTS.DISPLAYCONFIG_DEVICE_INFO_GET_SOURCE_NAME,
    STRUCTS.DISPLAYCONFIG_SOURCE_DEVICE_NAME,
  ];
  return activePaths().find(
    ({ sourceInfo }) =>
      deviceInfo<{ viewGdiDeviceName: string }>(sourceInfo, type, struct)?.viewGdiDeviceName === deviceName,
  )?.targetInfo;
}

export function displaySignal(deviceName: string): Signal | undefined {
  const monitor = monitorOf(deviceName);
  if (monitor === undefined) return undefined;
  const { Numerator: numerator, Denominator: denominator } = monitor.refreshRate;
  return { refreshRate: { numerator, denominator }, scanlineOrdering: monitor.scanLineOrdering };
}

/** As Windows' settings show it. */
export function friendlyNameOf(deviceName: string): string | undefined {
  const monitor = monitorOf(deviceName);
  const [type, struct] = [
    CONSTANTS.DISPLAYCONFIG_DEVICE_INFO_GET_TARGET_NAME,
    STRUCTS.DISPLAYCONFIG_TARGET_DEVICE_NAME,
  ];
  return (
    (monitor && deviceInfo<{ monitorFriendlyDeviceName: string }>(monitor, type, struct)?.monitorFriendlyDeviceName) ||
    undefined
  );
}

export function supportsHdr(deviceName: string): boolean | undefined {
  const monitor = monitorOf(deviceName);
  if (monitor === undefined) return undefined;
  const newer = deviceInfo<{ value: number }>(monitor, ADVANCED_COLOR_INFO_2.type, ADVANCED_COLOR_INFO_2.struct);
  if (newer) return (newer.value & ADVANCED_COLOR_INFO_2.highDynamicRangeSupported) !== 0;

  const type = CONSTANTS.DISPLAYCONFIG_DEVICE_INFO_GET_ADVANCED_COLOR_INFO;
  const older = deviceInfo<{ value: number }>(monitor, type, STRUCTS.DISPLAYCONFIG_GET_ADVANCED_COLOR_INFO);
  // Here an SDR monitor whose colours Windows manages has advanced colour too, with wide colour enforced.
  const { advancedColorSupported, wideColorEnforced } = ADVANCED_COLOR_BITS;
  return older && (older.value & (advancedColorSupported | wideColorEnforced)) === advancedColorSupported;
}
