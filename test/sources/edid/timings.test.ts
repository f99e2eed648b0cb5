import { describe, expect, test } from 'vitest';
import { imported, refusal } from '../imports.ts';
import {
  block,
  cta,
  ctaData,
  detailed,
  displayDescriptor,
  displayId,
  edid,
  FULL_HD,
  hdmiData,
  littleEndian,
  twentyByteTiming,
} from './build-edid.ts';

/** The modes of an EDID, other than the 1920x1080 at 60 Hz of its first descriptor. */
function added(parts) {
  return imported(edid(parts)).modes.filter((mode) => mode !== '1920x1080@60');
}

const second = (descriptor) => ({ descriptors: [FULL_HD, descriptor] });
const inCta = (...dataBlocks) => ({ extensions: [cta(dataBlocks)] });
const inDisplayId = (tag, flags, payload) => ({ extensions: [displayId(tag, flags, payload)] });
const size = (width, height) => [...littleEndian(width - 1, 2), ...littleEndian(height - 1, 2)];
const UHD_60 = [3840, 560, 2160, 90];

describe('the base block', () => {
  test.each([
    ['established timings I and II', { established: [0x04, 0, 0x80] }, ['640x480@75', '1152x870@1250000/16653']],
    ['established timings III', second(displayDescriptor(0xf7, [10, 0x01])), ['1152x864@75']],
    // 108 MHz over 1688 x 1066.
    ["a standard timing at DMT's exact rate", { standard: [0x81, 0x80] }, ['1280x1024@6750000/112463']],
    ['a standard timing outside DMT at its nominal rate', { standard: [0xd1, 0xfc] }, ['1920x1080@120']],
    ['aspect code 0 as 16:10', { revision: 3, standard: [0xa9, 0x00] }, ['1600x1000@60']],
    ['aspect code 0 as 1:1 before EDID 1.3', { revision: 2, standard: [0xa9, 0x00] }, ['1600x1600@60']],
    ['only DMT codes before EDID 1.2', { revision: 1, standard: [0xd1, 0xfc, 0x71, 0x4f] }, ['1152x864@75']],
    ['standard timings in a descriptor', second(displayDescriptor(0xfa, [0xa9, 0x40])), ['1600x1200@60']],
    ['CVT codes', second(displayDescriptor(0xf8, [1, 0xcf, 0x24, 0x14])), ['2560x1440@50', '2560x1440@75']],
    ['a rate as a reduced fraction', second(detailed(241_500, 2560, 160, 1440, 41)), ['2560x1440@1509375/25177']],
    [
      'an interlaced timing as frame and field rate',
      second(detailed(74_250, 1920, 280, 540, 22, true)),
      ['1920x1080i@60'],
    ],
    ['the even line count of VIC 39', second(detailed(72_000, 1920, 384, 540, 85, true)), ['1920x1080i@50']],
    ['no mode for a descriptor of padding', second(Array(18).fill(1)), []],
    ['no mode for a timing without a size', second(detailed(148_500, 0, 0, 0, 0)), []],
  ])('gives %s', (_, parts, modes) => expect(added(parts)).toEqual(modes));

  test('the first detailed timing is the desktop mode, wherever it stands', () => {
    const hd = detailed(74_250, 1280, 370, 720, 30);
    expect(imported(edid({ descriptors: [hd, FULL_HD] })).desktop).toBe('1280x720@60');
    expect(imported(edid({ descriptors: [], extensions: [cta([], [hd, FULL_HD])] })).desktop).toBe('1280x720@60');
  });

  test('with no detailed timing there is no desktop mode, and a warning', () => {
    const { desktop, warnings } = imported(edid({ descriptors: [], established: [0x04] }));
    expect(desktop).toBeUndefined();
    expect(warnings).toEqual([expect.stringContaining('no desktop mode')]);
  });

  test('a timing that runs into erased bytes is warned of', () => {
    expect(imported(edid(second(Array(18).fill(0xff)))).warnings).toEqual([expect.stringContaining('erased')]);
  });

  test('an EDID with no timing is refused', () => {
    expect(refusal(edid({ descriptors: [] })).reason).toBe('no-modes');
  });

  test("the monitor's name is kept and its serial number is not", () => {
    const text = (tag, words) => displayDescriptor(tag, [...Buffer.from(words)]);
    const { document } = imported(edid({ descriptors: [FULL_HD, text(0xff, 'SN4711\n'), text(0xfc, 'Plug 4K\n  ')] }));
    expect(document.name).toBe('Plug 4K');
    expect(JSON.stringify(document)).not.toContain('SN4711');
  });
});

describe('a CTA-861 extension', () => {
  test.each([
    ['both rates of a VIC at a multiple of 6 Hz', ctaData(2, [4]), ['1280x720@60000/1001', '1280x720@60']],
    ['both rates of a VIC that is defined at 59.94 Hz', ctaData(2, [2]), ['720x480@60000/1001', '720x480@60']],
    ['one rate for a VIC at 50 Hz', ctaData(2, [20]), ['1920x1080i@50']],
    // 27 MHz over 1716 x 262.
    ['one rate for a 240-line VIC', ctaData(2, [8]), ['1440x240@1125000/18733']],
    ['a VIC that is marked as native', ctaData(2, [0x80 | 19]), ['1280x720@50']],
    ['a VIC above 192', ctaData(2, [195]), ['7680x4320@25']],
    ['nothing for reserved codes', ctaData(2, [0, 128, 254]), []],
    ['the 4:2:0-only VICs', ctaData(7, [14, 96]), ['3840x2160@50']],
    ['HDMI VICs', hdmiData([0, 1 << 5, 2]), ['3840x2160@25']],
    ['HDMI VICs after the latencies', hdmiData([0, 1 << 5, 2], [9, 9, 9, 9]), ['3840x2160@25']],
    ['video format descriptors', ctaData(6, [1, 0x80 | 8, 0x44]), ['2560x1440@100', '2560x1440@144']],
    ['a type VII timing', ctaData(7, [34, 2, ...twentyByteTiming(594_000, ...UHD_60)]), ['3840x2160@60']],
    ['type VIII codes', ctaData(7, [35, 0, 0x33]), ['1600x1200@60']],
    ['a type X timing above 256 Hz', ctaData(7, [42, 0x10, 3, ...size(2560, 1440), 0x67, 1]), ['2560x1440@360']],
  ])('gives %s', (_, dataBlock, modes) => expect(added(inCta(dataBlock))).toEqual(modes));

  test("may override the base block's count of extensions", () => {
    const extensions = [cta([ctaData(7, [0x78, 2])]), cta([ctaData(2, [19])])];
    expect(added({ extensions, announced: 1 })).toEqual(['1280x720@50']);
  });

  test.each([
    ['nothing without the 3D flag', [0x00, 0], []],
    ['the mandatory formats that it lists', [0x80, 0], ['1280x720@50']],
    ['every listed format', [0xa0, 2, 0, 1], ['720x576@50', '1280x720@50', '1920x1080@50']],
    ['the formats in the mask', [0xc0, 4, 0, 1, 0, 0b100], ['1280x720@50', '1920x1080@50']],
    ['the formats named by their place', [0x80, 2, 0x08, 0x20], ['720x576@50', '1280x720@50']],
  ])('has in stereo %s', (_, video, modes) => {
    const stereo = added(inCta(hdmiData(video), ctaData(2, [17, 19, 31]))).filter((mode) => mode.endsWith('stereo'));
    expect(stereo).toEqual(modes.map((mode) => `${mode} stereo`));
  });
});

describe('a DisplayID extension', () => {
  const typeII = [...littleEndian(7424, 3), 0, 159, (88 - 1) << 1, 0, ...littleEndian(719, 2), 29, 0];
  const typeVI = [...littleEndian(593_999, 3), ...size(3840, 2160), 0x2f, 0, 0x02, 0, 89, 0, 0];
  test.each([
    ['type I', 0x03, 0, twentyByteTiming(59_400, ...UHD_60), ['3840x2160@60']],
    ['an interlaced type I', 0x03, 0, twentyByteTiming(7425, 1920, 280, 1080, 45, 0x10), ['1920x1080i@60']],
    // 74.25 MHz over 1984 x 750.
    ['type II', 0x04, 0, typeII, ['1280x720@12375/248']],
    ['type III', 0x05, 0, [4, 239, 74], ['1920x1080@75']],
    ['type IV', 0x06, 0x40, [19], ['1280x720@50']],
    ['type V', 0x11, 0, [0, 0, ...size(3440, 1440), 99], ['3440x1440@100']],
    ['type VI', 0x13, 0, typeVI, ['3840x2160@60']],
    ['type VII', 0x22, 0, twentyByteTiming(1_188_000, ...UHD_60), ['3840x2160@120']],
    ['type VIII', 0x23, 0x08, [0x33, 0], ['1600x1200@60']],
    ['type IX with its twin', 0x24, 0, [0x12, ...size(2560, 1440), 119], ['2560x1440@120000/1001', '2560x1440@120']],
    ['type X', 0x2a, 0, [2, ...size(2560, 1440), 164], ['2560x1440@165']],
    ['the DMT bitmap', 0x07, 0, [0x20], ['640x480@75']],
    ['the VIC bitmap', 0x08, 0, [0, 0, 0x04], ['1280x720@50']],
    ['CTA-861 data blocks', 0x81, 0, ctaData(2, [19]), ['1280x720@50']],
  ])('gives %s', (_, tag, flags, payload, modes) => expect(added(inDisplayId(tag, flags, payload))).toEqual(modes));

  test('a data block that overruns its section is left out, with a warning', () => {
    const extension = block([0x70, 0x13, 10, 0, 0, 0x03, 0, 20, ...twentyByteTiming(59_400, ...UHD_60)]);
    const { modes, warnings } = imported(edid({ extensions: [extension] }));
    expect(modes).toEqual(['1920x1080@60']);
    expect(warnings).toEqual([expect.stringContaining('runs past the end')]);
  });
});

test('a video timing extension gives detailed, CVT and standard timings', () => {
  const extension = block([0x10, 1, 1, 1, 1, ...detailed(74_250, 1280, 370, 720, 30), 0xcf, 0x24, 0x10, 0xa9, 0x40]);
  expect(added({ extensions: [extension] })).toEqual(['1280x720@60', '1600x1200@60', '2560x1440@50']);
});

test.each([
  ['has', '10 bits a colour', { input: 0xb0 }],
  ['has', 'HDR metadata with ST 2084', inCta(ctaData(7, [6, 0x05, 1]))],
  ['lacks', '8 bits a colour', { input: 0xa0 }],
  ['lacks', 'a depth before EDID 1.4', { input: 0xb0, revision: 3 }],
  ['lacks', 'an analogue input', { input: 0x30 }],
  ['lacks', 'HDR metadata without ST 2084', inCta(ctaData(7, [6, 0x09, 1]))],
])('an output %s the HDR formats with %s', (verb, _, parts) => {
  const hdrFormats = ['DXGI_FORMAT_R10G10B10A2_UNORM', 'DXGI_FORMAT_R16G16B16A16_FLOAT'];
  expect(imported(edid(parts)).output.formats.slice(4)).toEqual(verb === 'has' ? hdrFormats : []);
});
