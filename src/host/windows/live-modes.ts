/** Reads modes through DXGI, which has their exact rates, and sets them through GDI, which counts in whole hertz. */
import { isInterlaced, type StoredMode } from '../../modes/mode.ts';
import { hertz } from '../../modes/rate.ts';
import { type LiveMode, type LiveOutput, nearestListed } from '../../sources/system.ts';
import { readModes } from '../capture-output.ts';
import type { HostOutput } from '../host.ts';
import { CONSTANTS } from './abi.ts';
import { callFunction } from './calls.ts';
import { type DevMode, devMode } from './desktop.ts';
import { friendlyNameOf } from './display-config.ts';
import { withWindowsHost } from './windows-host.ts';

const SESSIONS = { remote: 'a Remote Desktop session', service: "a service's session" };

function liveMode({ width, height, refreshRate, scanlineOrdering }: StoredMode): LiveMode {
  return { width, height, refreshRate, interlaced: isInterlaced({ scanlineOrdering }) };
}

function liveOutput(output: HostOutput): LiveOutput {
  const { modes: listed, desktopMode } = readModes(output, ['DXGI_FORMAT_B8G8R8A8_UNORM'], () => {});
  const modes = listed.filter(({ stereo }) => !stereo).map(liveMode);
  const current = desktopMode && (nearestListed(modes, liveMode(desktopMode)) ?? liveMode(desktopMode));
  if (current && !modes.includes(current)) modes.push(current);
  // A turned output's list may be turned already.
  const sideways = current?.width !== output.settings()?.width;
  return {
    name: output.name,
    friendlyName: friendlyNameOf(output.name),
    primary: output.atOrigin,
    sideways,
    modes,
    current,
  };
}

export function liveOutputs(): LiveOutput[] {
  return withWindowsHost(({ session, adapters }) => {
    if (session === 'console') return adapters().flatMap((adapter) => adapter.outputs().map(liveOutput));
    throw new Error(`This is ${SESSIONS[session]}, which cannot set the host's modes. Run this at the console.`);
  });
}

function* devModes(deviceName: string): Generator<DevMode> {
  for (let number = 0, mode = devMode(deviceName, 0); mode; mode = devMode(deviceName, ++number)) yield mode;
}

/** 59 stands for 59 Hz or for 59.94, and so does every whole number for the next one over 1.001. */
function distanceHz({ dmDisplayFrequency: whole }: DevMode, hz: number): number {
  return Math.min(Math.abs(hz - whole), Math.abs(hz - (whole + 1) / 1.001));
}

/** `mode` has its sides as the user sees them. The output keeps its place, rotation, depth and, if it can, scaling. */
export function setMode(deviceName: string, { width, height, refreshRate, interlaced = false }: LiveMode): void {
  const now = devMode(deviceName);
  const isRescaled = (mode: DevMode): number => Number(mode.dmDisplayFixedOutput !== now?.dmDisplayFixedOutput);
  const hz = hertz(refreshRate);
  const [best] = [...devModes(deviceName)]
    .filter((mode) => mode.dmPelsWidth === width && mode.dmPelsHeight === height)
    .filter((mode) => mode.dmBitsPerPel === now?.dmBitsPerPel && mode.dmDisplayOrientation === now.dmDisplayOrientation)
    .filter((mode) => Boolean(mode.dmDisplayFlags & CONSTANTS.DM_INTERLACED) === interlaced)
    .sort((a, b) => distanceHz(a, hz) - distanceHz(b, hz) || isRescaled(a) - isRescaled(b));
  if (best === undefined) throw new Error('EnumDisplaySettingsEx does not list it.');
  const placed = { ...best, dmPosition: now?.dmPosition, dmFields: best.dmFields | CONSTANTS.DM_POSITION };
  // A mode that is not saved ends when any program asks for the registry's, as a full-screen game does when it quits.
  const code = callFunction('ChangeDisplaySettingsExW', deviceName, placed, null, CONSTANTS.CDS_UPDATEREGISTRY, null);
  if (code !== CONSTANTS.DISP_CHANGE_SUCCESSFUL) throw new Error(`ChangeDisplaySettingsEx failed with ${code}.`);
}
