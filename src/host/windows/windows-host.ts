/** The Host that Windows itself is, through DXGI, Direct3D 11 and Direct3D 9. */
import { HRESULTS } from '../../problems.ts';
import type { Host, HostAdapter, HostOutput, ModeDesc } from '../host.ts';
import { CONSTANTS, STRUCTS } from './abi.ts';
import {
  type ComObject,
  callFunction,
  callMethod,
  check,
  iid,
  invoke,
  type Own,
  roomFor,
  type Slot,
  structsIn,
  succeeded,
  withObjects,
} from './calls.ts';
import { currentSession, displaySettings } from './desktop.ts';
import { displaySignal, supportsHdr } from './display-config.ts';

interface AdapterDesc {
  readonly Description: string;
  readonly Flags: number;
}

interface OutputDesc {
  readonly DeviceName: string;
  readonly DesktopCoordinates: { readonly left: number; readonly top: number };
  readonly AttachedToDesktop: number;
  readonly Monitor: bigint | null;
}

/** An adapter's device at a feature level, or null if it has none. */
type DeviceAt = (level: number) => ComObject | null;

/** Direct3D 9, or null if there is none. It is slow to start, and only a capture needs it. */
type Direct3d9 = () => ComObject | null;

/** Runs `use` on this machine. The host is good only until `use` returns or throws: then its objects are released. */
export function withWindowsHost<Result>(use: (host: Host) => Result): Result {
  return withObjects((own) => use({ session: currentSession(), adapters: () => adapters(own) }));
}

function adapters(own: Own): HostAdapter[] {
  const slot: Slot = [null];
  check('CreateDXGIFactory1', callFunction('CreateDXGIFactory1', iid('IDXGIFactory1'), slot));
  const factory = own(slot[0] as ComObject);
  const d3d9 = direct3d9Of(own);
  return enumerate(factory, 'IDXGIFactory1::EnumAdapters1', own).map((adapter) => hostAdapter(adapter, d3d9, own));
}

function direct3d9Of(own: Own): Direct3d9 {
  let made: ComObject | null = null;
  return () => {
    if (made !== null) return made;
    made = callFunction<ComObject | null>('Direct3DCreate9', CONSTANTS.D3D_SDK_VERSION);
    return made && own(made);
  };
}

function enumerate(
  parent: ComObject,
  method: 'IDXGIFactory1::EnumAdapters1' | 'IDXGIAdapter1::EnumOutputs',
  own: Own,
): ComObject[] {
  const children: ComObject[] = [];
  for (;;) {
    const slot: Slot = [null];
    const hresult = callMethod(parent, method, children.length, slot);
    if (hresult === Number(HRESULTS.DXGI_ERROR_NOT_FOUND)) return children;
    check(method, hresult);
    children.push(own(slot[0] as ComObject));
  }
}

function devicesOf(adapter: ComObject, own: Own): DeviceAt {
  const { D3D_DRIVER_TYPE_UNKNOWN: driver, D3D11_SDK_VERSION: sdk } = CONSTANTS;
  const devices = new Map<number, ComObject | null>();
  return (level) => {
    if (!devices.has(level)) {
      const slot: Slot = [null];
      const hresult = callFunction('D3D11CreateDevice', adapter, driver, null, 0, [level], 1, sdk, slot, null, null);
      devices.set(level, succeeded(hresult) ? own(slot[0] as ComObject) : null);
    }
    return devices.get(level) ?? null;
  };
}

function hostAdapter(adapter: ComObject, d3d9: Direct3d9, own: Own): HostAdapter {
  const desc = {} as AdapterDesc;
  invoke(adapter, 'IDXGIAdapter1::GetDesc1', desc);
  const deviceAt = devicesOf(adapter, own);
  return {
    description: desc.Description,
    software: (desc.Flags & CONSTANTS.DXGI_ADAPTER_FLAG_SOFTWARE) !== 0,
    supports: (level) => deviceAt(level) !== null,
    scansOut(level, format) {
      const support: [number] = [0];
      const hresult = callMethod(deviceAt(level) as ComObject, 'ID3D11Device::CheckFormatSupport', format, support);
      return succeeded(hresult) && (support[0] & CONSTANTS.D3D11_FORMAT_SUPPORT_DISPLAY) !== 0;
    },
    outputs: () =>
      enumerate(adapter, 'IDXGIAdapter1::EnumOutputs', own).map((output) => {
        const slot: Slot = [null];
        invoke(output, 'IUnknown::QueryInterface', iid('IDXGIOutput1'), slot);
        return hostOutput(own(slot[0] as ComObject), deviceAt, d3d9);
      }),
  };
}

function hostOutput(output: ComObject, deviceAt: DeviceAt, d3d9: Direct3d9): HostOutput {
  const desc = {} as OutputDesc;
  invoke(output, 'IDXGIOutput1::GetDesc', desc);
  return {
    name: desc.DeviceName,
    atOrigin: desc.DesktopCoordinates.left === 0 && desc.DesktopCoordinates.top === 0,
    settings: () => (desc.AttachedToDesktop ? displaySettings(desc.DeviceName) : undefined),
    signal: () => displaySignal(desc.DeviceName),
    supportsHdr: () => supportsHdr(desc.DeviceName),
    modeCount(format, flags) {
      const count: [number] = [0];
      invoke(output, 'IDXGIOutput1::GetDisplayModeList1', format, flags, count, null);
      return count[0];
    },
    modes(format, flags, capacity) {
      const count: [number] = [capacity];
      const buffer = roomFor(STRUCTS.DXGI_MODE_DESC1, capacity);
      invoke(output, 'IDXGIOutput1::GetDisplayModeList1', format, flags, count, buffer);
      return structsIn(buffer, STRUCTS.DXGI_MODE_DESC1, count[0]);
    },
    closestMode(request, level) {
      const answer = {} as ModeDesc;
      const device = level === undefined ? null : deviceAt(level);
      invoke(output, 'IDXGIOutput1::FindClosestMatchingMode1', request, answer, device);
      return answer;
    },
    d3d9ModeCount: (format) => d3d9ModeCount(d3d9(), desc.Monitor, format),
  };
}

/** Direct3D 9 numbers the outputs its own way, so the monitor's handle is what ties the two. */
function d3d9ModeCount(d3d9: ComObject | null, monitor: bigint | null, format: number): number | undefined {
  if (d3d9 === null) return undefined;
  const count = callMethod(d3d9, 'IDirect3D9::GetAdapterCount');
  for (let ordinal = 0; ordinal < count; ordinal++) {
    if (callMethod<bigint | null>(d3d9, 'IDirect3D9::GetAdapterMonitor', ordinal) !== monitor) continue;
    return callMethod(d3d9, 'IDirect3D9::GetAdapterModeCount', ordinal, format);
  }
  return undefined;
}
