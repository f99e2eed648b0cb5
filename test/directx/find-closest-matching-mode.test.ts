import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { plainMatch } from '../../bench/plain-matcher.ts';
import { findClosestMatchingMode } from '../../src/directx/find-closest-matching-mode.ts';
import { modeToMatch } from '../../src/modes/mode.ts';
import { placeOutputs } from '../../src/profile/profile.ts';
import { closestMatch } from '../../src/streaming/closest-match.ts';
import * as random from '../support/arbitraries.ts';
import { brief, display, outputJson, profileOf, reasonOf, request } from '../support/modes.ts';
import { expand, scanOut } from '../support/plain-list.ts';

const device = 'D3D_FEATURE_LEVEL_11_0';
const match = (output, text, options = { device }) => closestMatch(output, request(text), options);

describe('arguments', () => {
  const output = display(['1920x1080@60', '1920x1080@120'], { desktop: '1920x1080@120' });

  it.each([
    ['a width without a height', '1920x0', { device }, 'size-half-specified'],
    ['a height without a width', '0x1080', { device }, 'size-half-specified'],
    ['no format and no device', '1920x1080', {}, 'format-required'],
    ["a device above the adapter's level", '', { device: 'D3D_FEATURE_LEVEL_11_1' }, 'device-unsupported'],
    ['a format that the output lacks', 'R10G10B10A2_UNORM', {}, 'no-matching-mode'],
    ['stereo on an output with none', 'stereo', { device }, 'no-matching-mode'],
    ['maxWidth', '', { device, maxWidth: 1920 }, 'option-needs-policy'],
    ['maxHeight', '', { device, maxHeight: 1080 }, 'option-needs-policy'],
    ['alternatives', '', { device, alternatives: 0 }, 'option-needs-policy'],
  ])('refuses %s', (_name, text, options, reason) => {
    expect(reasonOf(() => match(output, text, options))).toBe(reason);
  });

  it.each(['@0/1', '@60/0', '@0/0'])('takes the rate %s as unspecified', (rate) => {
    expect(match(output, rate)).toMatchObject({ exact: true, mode: { refreshRate: { numerator: 120 } } });
  });

  it('refuses an output that is not available', () => {
    expect(reasonOf(() => match(display(['640x480@60'], { available: false }), ''))).toBe('output-not-available');
  });

  it('finds no stereo mode while stereo is off', () => {
    const off = display(['1280x720@60 stereo'], { stereoEnabled: false });
    expect(reasonOf(() => match(off, 'stereo'))).toBe('no-matching-mode');
  });
});

// name, modes, desktop, request, answer
it.each([
  [
    'stereo modes only, if stereo is set',
    '800x600@60,1280x720@60 stereo',
    '800x600@60',
    '800x600 stereo',
    '1280x720@60 stereo',
  ],
  ['mono modes only, otherwise', '800x600@60,1280x720@60 stereo', '800x600@60', '1280x720', '800x600@60'],
  ['interlaced modes too', '800x600@60,1920x1080@60 upper', '800x600@60', '1920x1080', '1920x1080@60 upper'],
  ['stretched modes too', '800x600@60,1600x900@60 stretched', '800x600@60', '1600x900', '1600x900@60 stretched'],
  [
    'ordering before scaling',
    '800x600@60 upper,800x600@60 centered',
    '800x600@60',
    'upper centered',
    '800x600@60 upper',
  ],
  [
    'scaling before format',
    '640x480@60 centered B8G8R8A8_UNORM,800x600@60',
    '800x600@60',
    'centered R8G8B8A8_UNORM',
    '640x480@60 centered',
  ],
  [
    'format before size',
    '640x480@60 R10G10B10A2_UNORM,800x600@60',
    '800x600@60',
    '800x600 R10G10B10A2_UNORM',
    '640x480@60',
  ],
  ['size before rate', '3840x2160@30,1920x1080@60', '1920x1080@60', '3840x2160@60', '3840x2160@30'],
  ['a specified rate before an open size', '640x480@144,1920x1080@60', '1920x1080@60', '@144', '640x480@144'],
  [
    "the desktop's scaling before its size",
    '640x480@60 centered,800x600@60',
    '800x600@60 centered',
    '',
    '640x480@60 centered',
  ],
  ["the desktop's size before its rate", '640x480@60,800x600@75', '800x600@60', '', '800x600@75'],
  [
    'the other field order before progressive',
    '800x600@60,640x480@60 upper',
    '800x600@60',
    '800x600 lower',
    '640x480@60 upper',
  ],
  ['all modes, with no interlaced one', '640x480@60,800x600@60', '640x480@60', '800x600 lower', '800x600@60'],
  [
    'progressive, for a desktop with no ordering',
    '640x480@60 unordered,800x600@60',
    '640x480@60 unordered',
    '',
    '800x600@60',
  ],
  ["a desktop's UNSPECIFIED scaling as a value", '640x480@60,800x600@60 centered', '800x600@60', '', '640x480@60'],
  [
    'all modes, with none in the scaling',
    '640x480@60,800x600@60 centered',
    '640x480@60',
    '800x600 stretched',
    '800x600@60 centered',
  ],
  ['the nearest pixel count, whatever the shape', '1001x1001@60,2000x500@60', '640x480@60', '1000x1000', '2000x500@60'],
  [
    'the asked size over another with as many pixels',
    '500x2000@60,1000x1000@30',
    '8x8@60',
    '1000x1000@60',
    '1000x1000@30',
  ],
  ["the desktop's size by the same rule", '1001x1001@60,2000x500@60', '1000x1000@60', '', '2000x500@60'],
  [
    'another size, if the asked one has no candidate',
    '1000x1000@60 upper,1001x1001@60,2000x500@60',
    '8x8@60',
    '1000x1000 progressive',
    '2000x500@60',
  ],
  // With n for 4294967294, (n - 1)(n + 1) is one less than n squared, and both are one double.
  [
    'the nearer of two pixel counts that are one double',
    '4294967293x4294967295@60,4294967294x4294967294@60',
    '8x8@60',
    '4294967295x4294967295',
    '4294967294x4294967294@60',
  ],
  [
    'the first in the list, of two sizes as near',
    '1100x1000@60,900x1000@60',
    '1100x1000@60',
    '1000x1000@60',
    '900x1000@60',
  ],
  ['the rate, between two sizes as near', '1100x1000@75,900x1000@60', '900x1000@60', '1000x1000@75', '1100x1000@75'],
  ['the lower of two rates as near', '800x600@70,800x600@50', '800x600@70', '@60', '800x600@50'],
  // From public bug reports.
  [
    'the asked rate over a faster desktop (libsdl-org/SDL 15682)',
    '1680x1050@60,1680x1050@120,1680x1050@144',
    '1680x1050@144',
    '1680x1050@60',
    '1680x1050@60',
  ],
  [
    "the desktop's rate for an open one (glfw/glfw 354)",
    '1920x1080@40,1920x1080@60',
    '1920x1080@60',
    '1920x1080',
    '1920x1080@60',
  ],
  [
    'progressive over interlaced (OpenIPC/PixelPilot_rk 44)',
    '1920x1080@60 upper,1920x1080@59.94 upper,1920x1080@59.94,1920x1080@60',
    '1920x1080@60',
    '1920x1080@60',
    '1920x1080@60',
  ],
  [
    '143.856 for 144 (swaywm/sway 7599)',
    '2560x1440@143.856,2560x1440@119.881,2560x1440@99.946,2560x1440@59.951',
    '2560x1440@59.951',
    '2560x1440@144',
    '2560x1440@143.856',
  ],
  [
    '59.94 apart from 60 (libretro/RetroArch 7146)',
    '1920x1080@59.94,1920x1080@60',
    '1920x1080@60',
    '1920x1080@59.94',
    '1920x1080@59.94',
  ],
])('takes %s', (_name, modes, desktop, text, answer) => {
  expect(brief(match(display(modes.split(','), { desktop }), text).mode)).toBe(answer);
});

it('tells apart rates that are one double', () => {
  const output = display(['8x8@4294967295/4294967294', '8x8@4294967294/4294967293']);
  for (const numerator of [4294967295, 4294967294]) {
    expect(match(output, `@${numerator}/${numerator - 1}`).mode.refreshRate.numerator).toBe(numerator);
  }
});

describe('formats', () => {
  const [rgba, rgbaSrgb, bgra, bgraSrgb] = [
    'R8G8B8A8_UNORM',
    'R8G8B8A8_UNORM_SRGB',
    'B8G8R8A8_UNORM',
    'B8G8R8A8_UNORM_SRGB',
  ];
  const [tenBit, float, xrBias] = ['R10G10B10A2_UNORM', 'R16G16B16A16_FLOAT', 'R10G10B10_XR_BIAS_A2_UNORM'];
  const formatOf = (formats, asked, level = '11_0', adapter = {}) => {
    const output = display(['800x600@60'], { formats, desktop: `800x600@60 ${bgra}`, adapter });
    return match(output, asked, { device: `D3D_FEATURE_LEVEL_${level}` }).mode.format.replace('DXGI_FORMAT_', '');
  };

  it("falls from the format to its twin, the desktop's, that one's twin, and the first", () => {
    expect(formatOf([float, bgraSrgb, bgra, rgbaSrgb, rgba], rgba)).toBe(rgba);
    expect(formatOf([float, bgraSrgb, bgra, rgbaSrgb], rgba)).toBe(rgbaSrgb);
    expect(formatOf([float, bgraSrgb, bgra], rgba)).toBe(bgra);
    expect(formatOf([float, bgraSrgb], rgba)).toBe(bgraSrgb);
    expect(formatOf([tenBit, float], rgba)).toBe(float);
  });

  it('gives a device only what its level and the driver scan out', () => {
    expect(formatOf([tenBit, bgra], tenBit, '9_3')).toBe(bgra);
    expect(formatOf([tenBit, bgra], tenBit, '10_0')).toBe(tenBit);
    expect(formatOf([xrBias, bgra], xrBias, '10_1')).toBe(bgra);
    expect(formatOf([xrBias, bgra], xrBias, '11_0')).toBe(xrBias);
    expect(formatOf([tenBit, rgba], tenBit, '11_0', { scanOutFormats: [rgba] })).toBe(rgba);
    expect(formatOf(['R8G8B8A8_TYPELESS', bgra], 'R8G8B8A8_TYPELESS')).toBe(bgra);
  });

  it('gives any format that the output has when there is no device', () => {
    expect(match(display(['800x600@60 B5G6R5_UNORM']), 'B5G6R5_UNORM', {}).mode.format).toBe(
      'DXGI_FORMAT_B5G6R5_UNORM',
    );
  });
});

describe('the answer', () => {
  it('lists the specified members that differ, in order, with rates compared by value', () => {
    const output = display(['1920x1080@60000/1000']);
    expect(match(output, '1920x1080@60')).toMatchObject({ exact: true, differs: [] });
    expect(match(output, '800x600@75 upper centered R10G10B10A2_UNORM')).toMatchObject({
      exact: false,
      differs: ['scanlineOrdering', 'scaling', 'format', 'resolution', 'refreshRate'],
    });
  });

  it('explains each step with its target, its source and what was left', () => {
    const output = display(['800x600@60', '800x600@75', '800x600@75 centered', '640x480@60'], {
      desktop: '640x480@75',
    });
    expect(match(output, '801x600', { device, explain: true }).steps).toEqual([
      { member: 'resolution', target: '801x600', source: 'request', candidates: 12 },
      { member: 'scanlineOrdering', target: 'DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE', source: 'desktop', candidates: 12 },
      { member: 'scaling', target: 'DXGI_MODE_SCALING_UNSPECIFIED', source: 'desktop', candidates: 8 },
      { member: 'format', target: 'DXGI_FORMAT_B8G8R8A8_UNORM', source: 'desktop', candidates: 2 },
      { member: 'refreshRate', target: '75', source: 'desktop', candidates: 1 },
    ]);
  });

  it("leans toward the primary output's desktop on an output off the desktop", () => {
    const modes = ['640x480@60', '800x600@75', '1024x768@60'];
    const outputs = [
      outputJson(modes),
      outputJson(modes, { desktop: '640x480@60' }),
      outputJson(modes, { desktop: '800x600@75', primary: true }),
    ];
    const [off] = placeOutputs(profileOf('host', { adapters: [{ outputs }] }));
    const { mode, steps } = match(off, '', { device, explain: true });
    expect([brief(mode), steps[0].source]).toEqual(['800x600@75', 'default-desktop']);
  });

  it('leans toward the largest size at 60 Hz on a host with no desktop', () => {
    const output = display(['2560x1080@60', '2048x1536@30', '2048x1536@59.94', '2048x1536@120']);
    const { mode, steps } = match(output, '', { device, explain: true });
    expect([brief(mode), steps[0].source]).toEqual(['2048x1536@59.94', 'assumed-desktop']);
  });
});

it('equals a plain filter-by-filter scan on random lists and requests', () => {
  const requests = fc.array(fc.tuple(random.modeRequest, random.device), { minLength: 10 });
  let answered = 0;
  const property = fc.property(
    random.modeList,
    random.outputSettings,
    random.adapterSettings,
    requests,
    (list, settings, adapter, asked) => {
      const [output] = placeOutputs(
        profileOf('host', { adapters: [{ ...adapter, outputs: [{ ...list, ...settings }] }] }),
      );
      const modes = expand(list).filter(({ stereo }) => !stereo || settings.stereoEnabled);
      for (const [given, device] of asked) {
        const wanted = modeToMatch(given);
        const expected = plainMatch(modes, output.desktop, wanted, device && scanOut(device, adapter));
        expect(findClosestMatchingMode(output, wanted, { device })[0]).toEqual(expected);
        answered += expected ? 1 : 0;
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
  expect(answered).toBeGreaterThan(5000);
});
