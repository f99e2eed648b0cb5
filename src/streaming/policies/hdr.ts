/** The formats for which `hdr` stands. */
import type { Display } from '../../modes/display.ts';
import type { Format } from '../../modes/dxgi-formats.ts';
import { SDR_FORMATS } from '../../modes/formats.ts';
import type { HdrWish } from './policy.ts';

export const HDR_FORMAT: Format = 'DXGI_FORMAT_R10G10B10A2_UNORM';

/** Best first. The first in which the output has an answer is taken. */
export function formatsToTry({ hdr, desktop }: Display, wish: HdrWish): Format[] {
  const tenBit = hdr && wish !== 'off' ? [HDR_FORMAT] : [];
  if (wish === 'require') return tenBit;
  const eightBit = new Set<Format>([desktop.format, 'DXGI_FORMAT_B8G8R8A8_UNORM', ...SDR_FORMATS]);
  return [...tenBit, ...[...eightBit].filter((format) => SDR_FORMATS.includes(format))];
}
