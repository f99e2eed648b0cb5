/** What Windows tells of the session and the desktop. Unlike DXGI's desktop rectangle, it ignores DPI scaling. */
import type { DisplaySettings, ModeDesc, Session, Signal } from '../host.ts';
import { CONSTANTS, STRUCTS } from './abi.ts';
import { callFunction, roomFor, structsIn } from './calls.ts';

interface DevMode {
  readonly dmPelsWidth: number;
  readonly dmPelsHeight: number;
  readonly dmDisplayFrequency: number;
  readonly dmDisplayOrientation: number;
  readonly dmDisplayFixedOutput: number;
  readonly dmDisplayFlags: number;
}

interface DisplayPath {
  readonly sourceInfo: { readonly adapterId: object; readonly id: number };
  readonly targetInfo: { readonly refreshRate: ModeDesc['RefreshRate']; readonly scanLineOrdering: number };
}

export function currentSession(): Session {
  const id = [0];
  if (callFunction('ProcessIdToSessionId', process.pid, id) && id[0] === 0) return 'service';
  return callFunction('GetSystemMetrics', CONSTANTS.SM_REMOTESESSION) ? 'remote' : 'console';
}

export function displaySettings(deviceName: string): DisplaySettings | undefined {
  const mode = { dmSize: STRUCTS.DEVMODEW.size } as unknown as DevMode;
  if (!callFunction('EnumDisplaySettingsExW', deviceName, CONSTANTS.ENUM_CURRENT_SETTINGS, mode, 0)) return undefined;
  return {
    width: mode.dmPelsWidth,
    height: mode.dmPelsHeight,
    wholeHertz: mode.dmDisplayFrequency,
    sideways: [CONSTANTS.DMDO_90, CONSTANTS.DMDO_270].includes(mode.dmDisplayOrientation),
    interlaced: (mode.dmDisplayFlags & CONSTANTS.DM_INTERLACED) !== 0,
    stretched: mode.dmDisplayFixedOutput === CONSTANTS.DMDFO_STRETCH,
    centered: mode.dmDisplayFixedOutput === CONSTANTS.DMDFO_CENTER,
  };
}

/** In order of priority. Empty where Windows refuses, as in a remote session. */
function activePaths(): DisplayPath[] {
  const flags = CONSTANTS.QDC_ONLY_ACTIVE_PATHS;
  const pathCount: [number] = [0];
  const modeCount: [number] = [0];
  if (callFunction('GetDisplayConfigBufferSizes', flags, pathCount, modeCount) !== 0) return [];
  const paths = roomFor(STRUCTS.DISPLAYCONFIG_PATH_INFO, pathCount[0]);
  const modes = roomFor(STRUCTS.DISPLAYCONFIG_MODE_INFO, modeCount[0]);
  if (callFunction('QueryDisplayConfig', flags, pathCount, paths, modeCount, modes, null) !== 0) return [];
  return structsIn(paths, STRUCTS.DISPLAYCONFIG_PATH_INFO, pathCount[0]);
}

function deviceNameOf({ sourceInfo: { adapterId, id } }: DisplayPath): string | undefined {
  const type = CONSTANTS.DISPLAYCONFIG_DEVICE_INFO_GET_SOURCE_NAME;
  const header = { type, size: STRUCTS.DISPLAYCONFIG_SOURCE_DEVICE_NAME.size, adapterId, id };
  const packet = { header, viewGdiDeviceName: '' };
  return callFunction('DisplayConfigGetDeviceInfo', packet) === 0 ? packet.viewGdiDeviceName : undefined;
}

export function displaySignal(deviceName: string): Signal | undefined {
  const target = activePaths().find((path) => deviceNameOf(path) === deviceName)?.targetInfo;
  if (target === undefined) return undefined;
  const { Numerator: numerator, Denominator: denominator } = target.refreshRate;
  return { refreshRate: { numerator, denominator }, scanlineOrdering: target.scanLineOrdering };
}
