/** A Windows to capture without Windows. It follows Microsoft's documentation of each call. */
import { CallFailed, type Host, type HostAdapter, type HostOutput, type ModeDesc } from '../../src/host/host.ts';

export const [FP16, RGB10, RGBA8, BGRA8] = [10, 24, 28, 87];
export const [NOT_FOUND, MORE_DATA, NOT_CURRENTLY_AVAILABLE] = [0x887a0002, 0x887a0003, 0x887a0022];

export function desc(Width: number, Height: number, rate: number | number[], rest = {}): ModeDesc {
  const [Numerator = 0, Denominator = 1] = [rate].flat();
  const RefreshRate = { Numerator, Denominator };
  return { Width, Height, RefreshRate, Format: BGRA8, ScanlineOrdering: 1, Scaling: 0, Stereo: 0, ...rest };
}

export function failing(call: string, hresult: number) {
  return (): never => {
    throw new CallFailed(call, hresult);
  };
}

export function settings(width: number, height: number, wholeHertz: number, rest = {}) {
  return () => ({
    ...{ width, height, wholeHertz },
    ...{ sideways: false, interlaced: false, stretched: false, centered: false, ...rest },
  });
}

/** `stereoFlag` lists the stereo modes: 4 while stereo is on, 8 while it is off. */
export function fakeOutput(all = [desc(1920, 1080, 60)], rest: Partial<HostOutput> = {}, stereoFlag = 4): HostOutput {
  const listed = (format: number, flags: number) =>
    all
      .filter((mode) => mode.Format === format)
      .filter((mode) => mode.ScanlineOrdering < 2 || flags & 1)
      .filter((mode) => mode.Scaling !== 2 || flags & 2)
      .filter((mode) => !mode.Stereo || flags & stereoFlag);
  return {
    name: '\\\\.\\DISPLAY1',
    atOrigin: true,
    settings: settings(1920, 1080, 60),
    signal: () => undefined,
    supportsHdr: () => undefined,
    modeCount: (format, flags) => listed(format, flags).length,
    modes(format, flags, capacity) {
      if (listed(format, flags).length > capacity) throw new CallFailed('GetDisplayModeList1', MORE_DATA);
      return listed(format, flags);
    },
    closestMode: () => all[0] as ModeDesc,
    d3d9ModeCount: (format) => (format === 22 ? all.length : 0),
    ...rest,
  };
}

export function fakeAdapter(outputs = [fakeOutput()], rest: Partial<HostAdapter> = {}): HostAdapter {
  return {
    description: 'Fake GPU',
    software: false,
    supports: (level) => level <= 0xc100,
    scansOut: () => true,
    outputs: () => outputs,
    ...rest,
  };
}

export function fakeHost(adapters = [fakeAdapter()], session: Host['session'] = 'console'): Host {
  return { session, adapters: () => adapters };
}

export function hostWith(...outputs: HostOutput[]): Host {
  return fakeHost([fakeAdapter(outputs)]);
}
