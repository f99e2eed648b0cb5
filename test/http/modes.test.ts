import { describe, expect, it } from 'vitest';
import { useApp } from '../support/app.ts';
import { brief } from '../support/modes.ts';

const service = useApp();
const TV = '/outputs/made-up-workstation.0';

describe('modes', () => {
  it("lists the GTX 1070's 45 modes, from 640x480 to 1920x1080", async () => {
    const { body } = await service.get('/outputs/gtx-1070.0/modes');
    expect([body.count, body.modes.length]).toEqual([45, 45]);
    expect([brief(body.modes[0]), brief(body.modes[44])]).toEqual(['640x480@60', '1920x1080@60']);
  });

  it.each(['3', '0x3', 'INTERLACED,SCALING', 'dxgi_enum_modes_interlaced|scaling', '1,2'])(
    'takes the flags %s',
    async (flags) => {
      // 12 plain modes, 2 interlaced and 2 stretched ones.
      expect((await service.get(`${TV}/modes?countOnly=true&flags=${flags}`)).body).toEqual({ count: 16 });
    },
  );

  it.each(['16', 'HDR', '-1'])('refuses the flags %s', async (flags) => {
    expect((await service.get(`${TV}/modes?flags=${flags}`)).body.detail).toContain(`flags has "${flags}"`);
  });

  it('gives an empty list for UNKNOWN', async () => {
    expect((await service.get(`${TV}/modes?format=UNKNOWN`)).body).toEqual({ count: 0, modes: [] });
  });

  it('tells the capacity that is required', async () => {
    expect((await service.get(`${TV}/modes?capacity=11`)).body.required).toBe(12);
    expect((await service.get(`${TV}/modes?capacity=12`)).body.modes).toHaveLength(12);
  });

  it('lists stereo modes unmarked in the legacy call', async () => {
    const { body } = await service.get(`${TV}/modes?flags=15`);
    expect(body.modes.filter(({ stereo }) => stereo)).toHaveLength(2);
    const legacy = await service.get(`${TV}/legacy/modes?flags=15`);
    expect(legacy.body.modes).toEqual(body.modes.map(({ stereo: _, ...mode }) => mode));
  });

  it('lists formats for the adapter, or for a lesser device', async () => {
    const scannedOut = async (query) =>
      (await service.get(`${TV}/formats${query}`)).body.formats.filter(({ scanOut }) => scanOut).length;
    expect([await scannedOut(''), await scannedOut('?device=10_0'), await scannedOut('?device=9_1')]).toEqual([
      7, 6, 4,
    ]);
  });
});

describe('Direct3D 9', () => {
  const ADAPTERS = '/profiles/made-up-workstation/d3d9/adapters';

  it('lists the outputs on the desktop', async () => {
    const { body } = await service.get(ADAPTERS);
    expect(body.adapters.map(({ adapter, outputId }) => [adapter, outputId])).toEqual([
      [0, 'made-up-workstation.0'],
      [1, 'made-up-workstation.1'],
    ]);
  });

  it('gives by index what the whole loop gives', async () => {
    const { body } = await service.get(`${ADAPTERS}/0/modes?format=x8r8g8b8`);
    expect((await service.get(`${ADAPTERS}/0/mode-count?format=22`)).body).toEqual({ count: body.modes.length });
    expect(body.modes[0]).toEqual({ width: 720, height: 480, refreshRate: 59, format: 'D3DFMT_X8R8G8B8' });
    expect((await service.get(`${ADAPTERS}/0/modes/4?format=21`)).body).toEqual(body.modes[4]);
  });

  it.each(['2/mode-count?format=22', '0/mode-count?format=DXT1', '0/mode-count?format=999'])(
    'counts 0 for %s',
    async (path) => {
      expect((await service.get(`${ADAPTERS}/${path}`)).body).toEqual({ count: 0 });
    },
  );

  it.each([
    ['2/modes/0?format=22', 400, 'D3DERR_INVALIDCALL', '0x8876086C'],
    ['0/modes/99?format=22', 400, 'D3DERR_INVALIDCALL', '0x8876086C'],
    ['0/modes/-1?format=22', 400, 'D3DERR_INVALIDCALL', '0x8876086C'],
    ['0/modes/0', 400, 'D3DERR_INVALIDCALL', '0x8876086C'],
    ['0/modes?format=purple', 400, 'D3DERR_INVALIDCALL', '0x8876086C'],
    ['0/modes/0?format=D3DFMT_R8G8B8', 422, 'D3DERR_NOTAVAILABLE', '0x8876086A'],
    ['0/modes?format=999', 422, 'D3DERR_NOTAVAILABLE', '0x8876086A'],
    ['1/modes?format=35', 422, 'D3DERR_NOTAVAILABLE', '0x8876086A'],
  ])('gives %s the status %i and %s', async (path, status, code, hresult) => {
    expect((await service.get(`${ADAPTERS}/${path}`)).body).toMatchObject({ status, code, hresult });
  });
});
