/** A mode list worked out the slow way, to hold the indexed one to. */
import { FORMATS } from '../../src/modes/dxgi-formats.ts';
import { SCALINGS, SCANLINE_ORDERINGS } from '../../src/modes/mode.ts';

const cross = (a, b) => BigInt(a.refreshRate.numerator) * BigInt(b.refreshRate.denominator);
export const timingOrder = (a, b) => a.width - b.width || a.height - b.height || Number(cross(a, b) - cross(b, a));

const listOrder = (a, b) =>
  timingOrder(a, b) ||
  SCANLINE_ORDERINGS.numberOf(a.scanlineOrdering) - SCANLINE_ORDERINGS.numberOf(b.scanlineOrdering) ||
  SCALINGS.numberOf(a.scaling) - SCALINGS.numberOf(b.scaling) ||
  a.stereo - b.stereo ||
  FORMATS.numberOf(a.format) - FORMATS.numberOf(b.format);

/** Every mode in every format, in list order, without repeats. */
export function expand({ formats, modes }) {
  const all = modes.flatMap((mode) =>
    (mode.format ? [mode.format] : formats).map((format) => ({
      ...mode,
      format,
      scanlineOrdering: mode.scanlineOrdering ?? 'DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE',
      scaling: mode.scaling ?? 'DXGI_MODE_SCALING_UNSPECIFIED',
    })),
  );
  return all.sort(listOrder).filter((mode, index) => index === 0 || listOrder(all[index - 1], mode) !== 0);
}

/** The formats that a device scans out on an adapter. */
export function scanOut(device, adapter) {
  const level = Number.parseInt(device.slice('D3D_FEATURE_LEVEL_'.length), 10);
  const names = ['R8G8B8A8_UNORM', 'R8G8B8A8_UNORM_SRGB', 'B8G8R8A8_UNORM', 'B8G8R8A8_UNORM_SRGB'];
  if (level >= 10) names.push('R16G16B16A16_FLOAT', 'R10G10B10A2_UNORM');
  if (level >= 11) names.push('R10G10B10_XR_BIAS_A2_UNORM');
  return names.map((name) => `DXGI_FORMAT_${name}`).filter((name) => adapter.scanOutFormats?.includes(name) ?? true);
}
