import { describe, expect, test } from 'vitest';
import { FULL } from '../support/needs.ts';
import { imported } from './imports.ts';
import { SAVED_FORMS } from './saved-forms.ts';
import { sharedFile, withoutSharedData } from './shared-data.ts';

/** Each file with its kind, and a mode that the file itself or edid-decode shows for its first output. */
const SAMPLES = [
  ['edid-bin/dummy-28e850.bin', 'edid', '1920x1080@60'],
  ['edid-bin/dummy-fit-headless-gs.bin', 'edid', '3840x2160@30'],
  ['edid-bin/nonary-hdmi-dummy-hdr.bin', 'edid', '3840x2160@60'],
  ['edid-bin/nvidia-vgx-displayid.bin', 'edid', '3840x2160@60'],
  ['edid-bin/qemu-monitor.bin', 'edid', '5120x2160@50'],
  ['edid-bin/vdd-8k240-hdr.edid', 'edid', '1920x1080@60'],
  // 268 MHz over 2720 x 1646.
  ['edid-text/cloudgamestream-nvidia-2560x1600.txt', 'edid', '2560x1600@837500/13991'],
  ['edid-text/cloudgamestream-nvidia-4k.txt', 'edid', '1280x720@60'],
  ['edid-text/linuxhw-report-nvidia-vgx.txt', 'edid', '3840x2160@60'],
  ['edid-text/v4l2-mixed-case.txt', 'edid', '1280x720@50'],
  ['idd-option-txt/ge9-comments.txt', 'idd-options', '1280x600@60'],
  ['idd-option-txt/vdd-head-500hz.txt', 'idd-options', '800x5000@500'],
  ['vdd-xml/2024-07-first-schema.xml', 'vdd-settings', '800x600@30', 30],
  ['vdd-xml/24.10.27-per-resolution-rates.xml', 'vdd-settings', '1366x768@165', 30],
  ['vdd-xml/25.7.23-global-rates.xml', 'vdd-settings', '3840x2160@244', 35],
  ['vdd-xml/autovdd-bom-phone.xml', 'vdd-settings', '2712x1220@120', 1],
  ['vdd-xml/head-edid-integration.xml', 'vdd-settings', '2560x1440@240', 18],
  ['xrandr/plain-disconnected-with-geometry.txt', 'xrandr', '1680x1050@1199/20'],
  ['xrandr/plain-interlaced-connected-off.txt', 'xrandr', '1920x1080@6003/100'],
  ['xrandr/verbose-dummy-driver.txt', 'xrandr', '1920x1440@75'],
  // 159.667 MHz over 1920 x 1080.
  ['xrandr/verbose-vm-framebuffer.txt', 'xrandr', '1920x1080@798335/10368'],
];

describe.skipIf(withoutSharedData).each(SAMPLES)('the real file %s', (path, source, mode, count) => {
  const read = () => sharedFile(`samples/${path}`);

  test(`is ${source} and has ${mode}`, () => {
    const result = imported(read());
    expect(result.source).toBe(source);
    expect(result.modes).toContain(mode);
    if (count) expect(result.modes).toHaveLength(count);
  });

  test.skipIf(!FULL)('gives the same profile however it is saved', () => {
    const text = path.startsWith('edid-bin') ? read().toString('hex') : new TextDecoder().decode(read());
    const { document } = imported(read());
    for (const [form, save] of SAVED_FORMS) expect(imported(save(text)).document, form).toEqual(document);
  });
});
