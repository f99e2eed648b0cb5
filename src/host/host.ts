/** What a capture asks of Windows. Values are the SDK's own, so that every decision is made above this line. */
import type { Rate } from '../modes/rate.ts';
import { HRESULTS } from '../problems.ts';

/** DXGI_MODE_DESC1. */
export interface ModeDesc {
  readonly Width: number;
  readonly Height: number;
  readonly RefreshRate: { readonly Numerator: number; readonly Denominator: number };
  readonly Format: number;
  readonly ScanlineOrdering: number;
  readonly Scaling: number;
  readonly Stereo: number;
}

/** From EnumDisplaySettingsEx: in physical pixels whatever the DPI scaling, but with the rate in whole hertz. */
export interface DisplaySettings {
  readonly width: number;
  readonly height: number;
  /** 0 and 1 stand for the hardware's default. */
  readonly wholeHertz: number;
  /** Turned by 90 or 270 degrees. */
  readonly sideways: boolean;
  readonly interlaced: boolean;
  readonly stretched: boolean;
  readonly centered: boolean;
}

/** From QueryDisplayConfig. */
export interface Signal {
  readonly refreshRate: Rate;
  /** Numbered as DXGI_MODE_SCANLINE_ORDER is. */
  readonly scanlineOrdering: number;
}

export interface HostOutput {
  readonly name: string;
  /** Whether it holds the desktop's origin, as the primary output does. */
  readonly atOrigin: boolean;
  /** Undefined if the output is not part of the desktop. */
  settings(): DisplaySettings | undefined;
  /** Undefined where Windows does not tell. */
  signal(): Signal | undefined;
  /** Whether HDR can be switched on, not whether it is. Undefined where Windows does not tell. */
  supportsHdr(): boolean | undefined;
  /** The first of the two calls of GetDisplayModeList1. */
  modeCount(format: number, flags: number): number;
  /** The second, which fails with DXGI_ERROR_MORE_DATA if the list has outgrown `capacity`. */
  modes(format: number, flags: number, capacity: number): ModeDesc[];
  /** FindClosestMatchingMode1. `level` is one that the adapter supports, or undefined for no device. */
  closestMode(request: ModeDesc, level: number | undefined): ModeDesc;
  /** Undefined if Direct3D 9 does not know the output. */
  d3d9ModeCount(format: number): number | undefined;
}

export interface HostAdapter {
  readonly description: string;
  readonly software: boolean;
  /** Whether a Direct3D 11 device can be created at this feature level. */
  supports(level: number): boolean;
  /** Whether the device of a supported level can show this format. */
  scansOut(level: number, format: number): boolean;
  outputs(): HostOutput[];
}

export type Session = 'console' | 'remote' | 'service';

/** A call that fails throws a CallFailed. */
export interface Host {
  readonly session: Session;
  adapters(): HostAdapter[];
}

const FAILURES = {
  ...HRESULTS,
  DXGI_ERROR_MODE_CHANGE_IN_PROGRESS: '0x887A0025',
  DXGI_ERROR_SESSION_DISCONNECTED: '0x887A0028',
  E_NOTIMPL: '0x80004001',
  E_NOINTERFACE: '0x80004002',
  E_FAIL: '0x80004005',
  E_INVALIDARG: '0x80070057',
} as const;

export const FAILURE_NAMES: ReadonlyMap<number, string> = new Map(
  Object.entries(FAILURES).map(([name, hresult]) => [Number(hresult), name]),
);

export function hresultHex(hresult: number): string {
  return `0x${hresult.toString(16).toUpperCase().padStart(8, '0')}`;
}

export function hresultText(hresult: number): string {
  const name = FAILURE_NAMES.get(hresult);
  return name === undefined ? hresultHex(hresult) : `${name} (${hresultHex(hresult)})`;
}

export class CallFailed extends Error {
  /** Unsigned. */
  readonly hresult: number;

  constructor(call: string, hresult: number) {
    super(`${call} failed with ${hresultText(hresult)}.`);
    this.hresult = hresult;
  }
}

export function failedWith(error: unknown, name: keyof typeof FAILURES): error is CallFailed {
  return error instanceof CallFailed && error.hresult === Number(FAILURES[name]);
}
