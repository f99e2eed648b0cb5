import { describe, expect, test } from 'vitest';
import { captureHost } from '../../src/host/capture-host.ts';
import { buildProfile, readProfileDocument } from '../../src/profile/build.ts';
import { outputsOf } from '../../src/profile/profile.ts';
import {
  desc,
  failing,
  fakeAdapter,
  fakeHost,
  fakeOutput,
  hostWith,
  MORE_DATA,
  NOT_CURRENTLY_AVAILABLE,
  RGB10,
  RGBA8,
  settings,
} from './fake-host.ts';

function captured(...outputs) {
  const { document, warnings } = captureHost(hostWith(...outputs));
  return { outputs: document.adapters[0].outputs, warnings };
}

describe('modes', () => {
  test('a mode common to all formats is written once, and any other with its format', () => {
    const common = [desc(1920, 1080, 60), desc(1920, 1080, 60, { Format: RGB10 })];
    const [output] = captured(fakeOutput([...common, desc(1280, 720, [60000, 1001])])).outputs;
    expect(output.formats).toEqual(['DXGI_FORMAT_R10G10B10A2_UNORM', 'DXGI_FORMAT_B8G8R8A8_UNORM']);
    expect(output.modes.map(({ width, refreshRate, format }) => [width, refreshRate, format])).toEqual([
      [1280, { numerator: 60000, denominator: 1001 }, 'DXGI_FORMAT_B8G8R8A8_UNORM'],
      [1920, { numerator: 60, denominator: 1 }, undefined],
    ]);
  });

  test('interlaced, stretched and stereo modes are captured', () => {
    const modes = [{ Stereo: 1 }, { Scaling: 2 }, { ScanlineOrdering: 3 }].map((rest) => desc(1920, 1080, 60, rest));
    const [output] = captured(fakeOutput(modes)).outputs;
    expect(output.modes).toMatchObject([
      { stereo: true },
      { scaling: 'DXGI_MODE_SCALING_STRETCHED' },
      { scanlineOrdering: 'DXGI_MODE_SCANLINE_ORDER_LOWER_FIELD_FIRST' },
    ]);
    expect(output.stereoEnabled).toBe(true);
  });

  test('stereo modes that only DISABLED_STEREO lists mean that stereo is switched off', () => {
    const [output] = captured(fakeOutput([desc(1920, 1080, 60), desc(1920, 1080, 120, { Stereo: 1 })], {}, 8)).outputs;
    expect(output).toMatchObject({ stereoEnabled: false, modes: [{ stereo: false }, { stereo: true }] });
  });

  test('a list that grows between the two calls is read again, whole', () => {
    const modes = [desc(1920, 1080, 60)];
    const steady = fakeOutput(modes);
    const modeCount = (format, flags) => {
      const count = steady.modeCount(format, flags);
      if (count === 1) modes.push(desc(2560, 1440, 60));
      return count;
    };
    expect(captured({ ...steady, modeCount }).outputs[0].modes).toMatchObject([{ width: 1920 }, { width: 2560 }]);
  });

  test('a list that never stops growing is an error', () => {
    const output = fakeOutput(undefined, { modes: failing('GetDisplayModeList1', MORE_DATA) });
    expect(() => captured(output)).toThrow(/DXGI_ERROR_MORE_DATA.*displays are changing/);
  });

  test('a mode with no rate gets the desktop rate, with a warning', () => {
    const { outputs, warnings } = captured(
      fakeOutput([desc(1024, 768, [0, 0])], { settings: settings(1024, 768, 64) }),
    );
    expect(outputs[0].modes).toMatchObject([{ width: 1024, refreshRate: { numerator: 64, denominator: 1 } }]);
    expect(warnings).toEqual([expect.stringMatching(/1 mode\(s\) with no rate. They get 64 Hz/)]);
  });

  test('a mode with no size or an unknown value is left out, with a warning', () => {
    const odd = [desc(0, 480, 60), desc(800, 600, 60, { Scaling: 9 })];
    const { outputs, warnings } = captured(fakeOutput([...odd, desc(1920, 1080, 60)]));
    expect(outputs[0].modes).toMatchObject([{ width: 1920 }]);
    expect(warnings).toEqual([expect.stringMatching(/2 mode\(s\).*left out/)]);
  });
});

describe('outputs', () => {
  test("the primary output is the one at the desktop's origin, and there is only one", () => {
    const offDesktop = fakeOutput(undefined, { settings: () => undefined });
    const { outputs } = captured(offDesktop, fakeOutput(undefined, { atOrigin: false }), fakeOutput(), fakeOutput());
    expect(outputs.map(({ primary }) => primary)).toEqual([false, false, true, false]);
    expect(outputs[0].desktopMode).toBeUndefined();
  });

  test('the Direct3D 9 formats are those that have modes', () => {
    const output = fakeOutput(undefined, { d3d9ModeCount: (format) => ([23, 35].includes(format) ? 7 : 0) });
    expect(captured(output).outputs[0].d3d9Formats).toEqual(['D3DFMT_R5G6B5', 'D3DFMT_A2R10G10B10']);
  });

  test('an output that Direct3D 9 does not know keeps the default formats, with a warning', () => {
    const { outputs, warnings } = captured(fakeOutput(undefined, { d3d9ModeCount: () => undefined }));
    expect(outputs[0].d3d9Formats).toBeUndefined();
    expect(warnings).toEqual([expect.stringMatching(/Direct3D 9 does not know/)]);
  });

  test('one output that Windows refuses is marked as not available', () => {
    const refused = fakeOutput([], { modeCount: failing('GetDisplayModeList1', NOT_CURRENTLY_AVAILABLE) });
    const { outputs, warnings } = captured(fakeOutput(), refused);
    expect(outputs.map(({ available }) => available)).toEqual([true, false]);
    expect(warnings).toEqual([expect.stringMatching(/not available.*DXGI_ERROR_NOT_CURRENTLY_AVAILABLE/)]);
  });
});

describe('adapters', () => {
  const adaptersOf = (...adapters) => captureHost(fakeHost(adapters)).document.adapters;

  test('the feature level is the highest that gives a device', () => {
    const [adapter] = adaptersOf(fakeAdapter(undefined, { supports: (level) => level <= 0xa100 }));
    expect(adapter).toMatchObject({ description: 'Fake GPU', featureLevel: 'D3D_FEATURE_LEVEL_10_1' });
  });

  test('an adapter with no device gets the lowest level, with a warning', () => {
    const { document, warnings } = captureHost(fakeHost([fakeAdapter(undefined, { supports: () => false })]));
    expect(document.adapters[0].featureLevel).toBe('D3D_FEATURE_LEVEL_9_1');
    expect(warnings).toEqual([expect.stringMatching(/no Direct3D 11 device/)]);
  });

  test.each([
    ['every format', () => true, undefined],
    ['one format', (_, format) => format === RGBA8, ['DXGI_FORMAT_R8G8B8A8_UNORM']],
    ['no format', () => false, undefined],
  ])('scanOutFormats narrows only to a proper part: a driver that shows %s', (_, scansOut, expected) => {
    expect(adaptersOf(fakeAdapter(undefined, { scansOut }))[0].scanOutFormats).toEqual(expected);
  });

  test('a software adapter is kept only if it drives a display; a GPU is kept without one', () => {
    const adapters = adaptersOf(
      fakeAdapter(undefined, { description: 'software with a display', software: true }),
      fakeAdapter([], { description: 'headless GPU' }),
      fakeAdapter([], { description: 'software renderer', software: true }),
    );
    expect(adapters.map(({ description }) => description)).toEqual(['software with a display', 'headless GPU']);
  });
});

describe('sessions', () => {
  test('a refusal under Remote Desktop names the error and its cause', () => {
    const output = fakeOutput([], { modeCount: failing('GetDisplayModeList1', NOT_CURRENTLY_AVAILABLE) });
    expect(() => captureHost(fakeHost([fakeAdapter([output])], 'remote'))).toThrow(
      /DXGI_ERROR_NOT_CURRENTLY_AVAILABLE \(0x887A0022\)\. This is a Remote Desktop session/,
    );
  });

  test("a refusal in a service's session names the error and its cause", () => {
    const adapter = fakeAdapter([], { outputs: failing('EnumOutputs', NOT_CURRENTLY_AVAILABLE) });
    expect(() => captureHost(fakeHost([adapter], 'service'))).toThrow(/EnumOutputs failed.*0x887A0022.*session 0/);
  });

  test("a Remote Desktop session that does list modes is flagged as not the host's own", () => {
    expect(captureHost(fakeHost(undefined, 'remote')).warnings).toEqual([expect.stringMatching(/Remote Desktop/)]);
  });

  test.each([
    ['no adapter', []],
    ['no output', [fakeAdapter([])]],
    ['no mode', [fakeAdapter([fakeOutput([])])]],
  ])('a host with %s gives an error, not an empty profile', (_, adapters) => {
    expect(() => captureHost(fakeHost(adapters))).toThrow(/no output with a display mode.*monitor or virtual display/);
  });

  test('any other failure comes through with its HRESULT', () => {
    const output = fakeOutput([], { modeCount: failing('GetDisplayModeList1', 0x8007000e) });
    expect(() => captured(fakeOutput(), output)).toThrow('GetDisplayModeList1 failed with 0x8007000E.');
  });
});

describe('the profile', () => {
  test('without an id it can be stored under any id', () => {
    const { document } = captureHost(hostWith(fakeOutput(), fakeOutput([])));
    const profile = buildProfile('t4-a', readProfileDocument(JSON.parse(JSON.stringify(document))));
    expect(outputsOf(profile).map(({ id }) => id)).toEqual(['t4-a.0', 't4-a.1']);
  });

  test('it carries the id and the labels', () => {
    const options = { id: 't4-a', labels: { region: 'eu-west' } };
    expect(captureHost(fakeHost(), options).document).toMatchObject(options);
  });

  test('an id or label that a server would refuse is refused here', () => {
    expect(() => captureHost(fakeHost(), { id: 'my pc' })).toThrow(/id is "my pc"/);
    expect(() => captureHost(fakeHost(), { labels: { note: 'x'.repeat(257) } })).toThrow(/labels.note.*too long/);
  });
});
