/** IDirect3D9::EnumAdapterModes and GetAdapterModeCount. */
import type { D3d9Format } from '../modes/d3d9-formats.ts';
import { Problem } from '../problems.ts';
import { type D3d9Adapter, type D3d9Mode, type D3d9Modes, d3d9FormatsOf, modesIn, versionOf } from './d3d9-adapter.ts';

/** All that a loop over EnumAdapterModes returns. */
export function adapterModes(adapters: readonly D3d9Adapter[], ordinal: number, asked: D3d9Format): D3d9Modes {
  const adapter = adapters[ordinal];
  if (adapter === undefined) {
    const detail = `adapter is ${ordinal} but the profile has ${adapters.length} output(s) on the desktop. Count from 0.`;
    throw new Problem('adapter-out-of-range', detail);
  }
  if (!adapter.available) {
    throw new Problem('d3d9-output-not-available', `The output of adapter ${ordinal} has available set to false.`);
  }
  const format = versionOf(adapter, asked);
  if (format === undefined) {
    const named = asked === 'D3DFMT_UNKNOWN' ? 'an unknown one' : asked;
    const offered = d3d9FormatsOf(adapter).join(', ') || 'none';
    throw new Problem(
      'd3d9-format-not-available',
      `format is ${named}, which adapter ${ordinal} lacks. It has ${offered}.`,
    );
  }
  return modesIn(adapter.list, format);
}

export function enumAdapterModes(
  adapters: readonly D3d9Adapter[],
  ordinal: number,
  asked: D3d9Format,
  index: number,
): D3d9Mode {
  const modes = adapterModes(adapters, ordinal, asked);
  const [mode] = modes.slice(index, index + 1);
  if (mode === undefined) {
    throw new Problem(
      'mode-out-of-range',
      `index is ${index} but the adapter has ${modes.length} mode(s). Count from 0.`,
    );
  }
  return mode;
}

/** IDirect3D9::GetAdapterModeCount. */
export function getAdapterModeCount(adapters: readonly D3d9Adapter[], ordinal: number, asked: D3d9Format): number {
  const adapter = adapters[ordinal];
  const format = adapter?.available ? versionOf(adapter, asked) : undefined;
  return adapter && format ? modesIn(adapter.list, format).length : 0;
}
