/** What Windows tells of the session and the desktop. Unlike DXGI's desktop rectangle, it ignores DPI scaling. */
import type { DisplaySettings, Session } from '../host.ts';
import { CONSTANTS, STRUCTS } from './abi.ts';
import { callFunction } from './calls.ts';

export interface DevMode {
  readonly dmFields: number;
  readonly dmPosition: object;
  readonly dmBitsPerPel: number;
  readonly dmPelsWidth: number;
  readonly dmPelsHeight: number;
  readonly dmDisplayFrequency: number;
  readonly dmDisplayOrientation: number;
  readonly dmDisplayFixedOutput: number;
  readonly dmDisplayFlags: number;
}

export function currentSession(): Session {
  const id = [0];
  if (callFunction('ProcessIdToSessionId', process.pid, id) && id[0] === 0) return 'service';
  return callFunction('GetSystemMetrics', CONSTANTS.SM_REMOTESESSION) ? 'remote' : 'console';
}

/** The output's mode of this number, or its current one. */
export function devMode(deviceName: string, number: number = CONSTANTS.ENUM_CURRENT_SETTINGS): DevMode | undefined {
  const mode = { dmSize: STRUCTS.DEVMODEW.size } as unknown as DevMode;
  return callFunction('EnumDisplaySettingsExW', deviceName, number, mode, 0) ? mode : undefined;
}

export function displaySettings(deviceName: string): DisplaySettings | undefined {
  const mode = devMode(deviceName);
  if (mode === undefined) return undefined;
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
