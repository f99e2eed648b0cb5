import { describe, expect, it } from 'vitest';
import { useApp } from '../support/app.ts';
import { brief, hostJson } from '../support/modes.ts';

const service = useApp();
const GTX = '/outputs/gtx-1070.0';
const TV = '/outputs/made-up-workstation.0';
const format = 'DXGI_FORMAT_R8G8B8A8_UNORM';

describe('closest-match', () => {
  it("answers from the GTX 1070's list, with the rate as Windows lists it", async () => {
    const { body } = await service.post(`${GTX}/closest-match`, {
      width: 2556,
      height: 1179,
      refreshRate: 120,
      format,
    });
    expect(body).toEqual({
      mode: {
        width: 1920,
        height: 1080,
        refreshRate: { numerator: 60000, denominator: 1000 },
        format,
        scanlineOrdering: 'DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE',
        scaling: 'DXGI_MODE_SCALING_UNSPECIFIED',
        stereo: false,
      },
      exact: false,
      differs: ['resolution', 'refreshRate'],
    });
  });

  it('gives the same by GET as by POST, with every option', async () => {
    const options = 'policy=streaming&maxWidth=1920&maxHeight=1080&alternatives=2&explain=true&device=11_0';
    const posted = await service.post(`${TV}/closest-match?${options}`, {
      width: 2560,
      height: 1440,
      refreshRate: '60000/1001',
    });
    const got = await service.get(`${TV}/closest-match?${options}&width=2560&height=1440&refreshRate=60000/1001`);
    expect(got.body).toEqual(posted.body);
    expect(brief(got.body.mode)).toBe('1920x1080@59.94');
    expect(Object.keys(got.body)).toEqual(['mode', 'exact', 'differs', 'fit', 'alternatives', 'steps']);
  });

  it('matches mono modes only in the legacy call, which has no stereo member', async () => {
    const asked = { width: 1280, height: 720, format };
    const { body } = await service.post(`${TV}/legacy/closest-match?explain=true`, asked);
    expect(body.mode).not.toHaveProperty('stereo');
    expect([body.exact, body.steps.length]).toEqual([true, 5]);
    const refused = await service.post(`${TV}/legacy/closest-match`, { ...asked, stereo: true });
    expect(refused.body.errors[0].pointer).toBe('/stereo');
  });

  it('words a half-given size as a DXGI problem', async () => {
    const reply = await service.post(`${GTX}/closest-match`, { width: 1920 });
    expect(reply.headers['content-type']).toBe('application/problem+json');
    expect(reply.body).toEqual({
      type: '/problems/size-half-specified',
      title: 'Invalid call',
      status: 400,
      detail: 'width is 1920 but height is 0. Give both, or neither.',
      reason: 'size-half-specified',
      code: 'DXGI_ERROR_INVALID_CALL',
      hresult: '0x887A0001',
      errors: [{ pointer: '/height', detail: 'must be above 0 when width is' }],
    });
    expect((await service.get(`${GTX}/closest-match?width=1920`)).body.errors[0]).toMatchObject({
      parameter: 'height',
    });
  });

  it.each([
    [`${GTX}/closest-match`, 400, 'DXGI_ERROR_INVALID_CALL', '0x887A0001'],
    [`${GTX}/closest-match?device=11_0&maxWidth=800`, 400, 'DXGI_ERROR_INVALID_CALL', '0x887A0001'],
    ['/outputs/nobody/closest-match?device=11_0', 404, 'DXGI_ERROR_NOT_FOUND', '0x887A0002'],
    [`${GTX}/closest-match?format=R10G10B10A2_UNORM`, 422, 'DXGI_ERROR_NOT_FOUND', '0x887A0002'],
    [`${GTX}/modes?capacity=1`, 422, 'DXGI_ERROR_MORE_DATA', '0x887A0003'],
    [`${GTX}/closest-match?device=12_2`, 422, 'DXGI_ERROR_UNSUPPORTED', '0x887A0004'],
    ['/outputs/remote.0/closest-match?device=11_0', 409, 'DXGI_ERROR_NOT_CURRENTLY_AVAILABLE', '0x887A0022'],
    ['/outputs/remote.0/modes', 409, 'DXGI_ERROR_NOT_CURRENTLY_AVAILABLE', '0x887A0022'],
  ])('gives %s the status %i and %s', async (url, status, code, hresult) => {
    await service.put('/profiles/remote', hostJson([], { available: false }));
    const reply = await service.get(url);
    expect([reply.status, reply.body]).toEqual([status, expect.objectContaining({ status, code, hresult })]);
  });
});

describe('closest-matches', () => {
  const client = { width: 1280, height: 800, refreshRate: 90 };
  const search = async (query) => (await service.post(`/closest-matches?${query}`, client)).body;
  const ids = ({ matches }) => matches.map(({ outputId }) => outputId);

  it('ranks by score, then exact ones first, then by id, among the available outputs that the labels select', async () => {
    const hosts = { a: '1280x800@60', b: '2560x1600@90', c: '1280x800@90', d: '1280x800@90', e: '1280x800@90 stereo' };
    for (const [id, mode] of Object.entries(hosts)) {
      await service.put(
        `/profiles/${id}`,
        hostJson([mode], { labels: { pool: 'x=y', tier: id < 'c' ? 'low' : 'high' } }),
      );
    }
    await service.put('/profiles/f', hostJson(['1280x800@90'], { labels: { pool: 'x=y' }, available: false }));

    const all = await search('label=pool=x=y');
    expect([all.considered, ids(all)]).toEqual([5, ['c.0', 'd.0', 'b.0', 'a.0']]);
    expect(all.matches[3]).toMatchObject({ profileId: 'a', differs: ['refreshRate'], fit: { score: 0.667 } });
    expect(ids(await search('label=pool=x=y&label=tier=low'))).toEqual(['b.0', 'a.0']);
    expect(ids(await search('label=pool=x=y&limit=1'))).toEqual(['c.0']);
    expect(ids(await search('label=tier=low&minScore=0.667'))).toEqual(['b.0', 'a.0']);
    expect(ids(await search('label=tier=low&minScore=0.668'))).toEqual(['b.0']);
    expect(ids(await search('label=tier=low&policy=at-least'))).toEqual(['b.0']);
    expect(await search('label=pool=none')).toEqual({ considered: 0, matches: [] });

    await service.delete('/profiles/c');
    expect(ids(await search('label=pool=x=y&limit=1'))).toEqual(['d.0']);
  });

  it.each([
    ['', { width: 1280, height: 800 }, /^refreshRate is missing/],
    ['', { ...client, refreshRate: 0 }, /^refreshRate is 0\/1/],
    ['', { ...client, width: 0 }, /^width is 0/],
    ['alternatives=1', client, /^alternatives is unknown/],
    ['limit=1001', client, /^limit is 1001. Give a whole number from 1 to 1000/],
    ['label=region', client, /^label is "region". Give key=value/],
    ['policy=dxgi', client, /no device/],
  ])('refuses ?%s with %j', async (query, body, detail) => {
    const reply = await service.post(`/closest-matches?${query}`, body);
    expect([reply.status, reply.body.detail]).toEqual([400, expect.stringMatching(detail)]);
  });
});
