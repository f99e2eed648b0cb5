/** IDirect3D9::GetAdapterModeCount. */
import type { D3d9Format } from '../modes/d3d9-formats.ts';
import { type D3d9Adapter, modesIn, versionOf } from './d3d9-adapter.ts';

export function getAdapterModeCount(adapters: readonly D3d9Adapter[], ordinal: number, asked: D3d9Format): number {
  const adapter = adapters[ordinal];
  const format = adapter?.available ? versionOf(adapter, asked) : undefined;
  return adapter && format ? modesIn(adapter.list, format).length : 0;
}
