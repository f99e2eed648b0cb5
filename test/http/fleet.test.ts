import { beforeAll, describe, expect, it } from 'vitest';
import { useApp } from '../support/app.ts';
import { brief, hostJson, outputJson } from '../support/modes.ts';

const service = useApp();
const idsOf = async (query) =>
  (await service.get(`/closest-matches?${query}`)).body.matches.map((each) => each.outputId);

describe('clients by name', () => {
  it('are listed', async () => {
    expect((await service.get('/clients')).body.items).toContainEqual({
      id: 'steam-deck-oled',
      name: 'Steam Deck OLED',
      kind: 'handheld',
      width: 1280,
      height: 800,
      refreshRate: { numerator: 90, denominator: 1 },
    });
  });

  it.each([
    '/outputs/gtx-1070.0/closest-match?policy=streaming',
    '/outputs/gtx-1070.0/legacy/closest-match?device=11_0',
    '/closest-matches?limit=3',
  ])('stand for their screen at %s', async (url) => {
    const { status, body } = await service.post(url, { width: 1280, height: 800, refreshRate: 90 });
    expect(status).toBe(200);
    for (const client of ['steam-deck-oled', '1280x800@90']) {
      expect((await service.post(`${url}&client=${client}`)).body).toEqual(body);
      expect((await service.post(`${url}&client=${client}`, { scaling: 0 })).body).toEqual(body);
      if (!url.includes('legacy')) expect((await service.get(`${url}&client=${client}`)).body).toEqual(body);
    }
    expect((await service.post(`${url}&client=steam-deck-oled`, { refreshRate: 60 })).body.detail).toMatch(/only one/);
  });

  it('get the nearest ids suggested', async () => {
    const { status, body } = await service.get('/closest-matches?client=steamdek-oled');
    expect([status, body.errors[0].parameter]).toEqual([400, 'client']);
    expect(body.detail).toContain('nearest ids are steam-deck-oled');
  });

  it.each([
    ['gtx-1070.0', 'client=steam-deck-oled', /^1280x800@/],
    ['virtual-display-driver.0', 'client=1179x2556@120&rotate=true', /^2560x1440@120/],
  ])('get on %s with %s the mode that suits them', async (id, query, mode) => {
    expect(brief((await service.get(`/outputs/${id}/closest-match?policy=streaming&${query}`)).body.mode)).toMatch(
      mode,
    );
  });
});

describe('the fleet search', () => {
  const TV = 'client=1080p-tv&label=pool=test';
  beforeAll(async () => {
    const labels = (more) => ({ pool: 'test', ...more });
    const formats = ['B8G8R8A8_UNORM', 'R10G10B10A2_UNORM'];
    await service.put('/profiles/a-4k', hostJson(['3840x2160@144'], { labels: labels({ state: 'free' }), formats }));
    await service.put('/profiles/b-ntsc', hostJson(['1920x1080@59.94'], { labels: labels({ state: 'busy' }) }));
    const outputs = [outputJson(['1920x1080@60']), outputJson(['1920x1080@60'])];
    await service.put('/profiles/c-twin', { labels: labels(), adapters: [{ outputs }] });
  });

  it.each([
    ['', 'c-twin.0 c-twin.1 b-ntsc.0 a-4k.0'],
    ['hdr=prefer', 'a-4k.0 c-twin.0 c-twin.1 b-ntsc.0'],
    ['hdr=require', 'a-4k.0'],
    ['onePerProfile=true', 'c-twin.0 b-ntsc.0 a-4k.0'],
    ['onePerKind=true', 'c-twin.0 b-ntsc.0 a-4k.0'],
    ['selector=state!=busy', 'c-twin.0 c-twin.1 a-4k.0'],
    ['selector=state+in+(free,busy)', 'b-ntsc.0 a-4k.0'],
    ['among=c-twin.1&among=a-4k', 'c-twin.1 a-4k.0'],
    ['exclude=c-twin&exclude=a-4k.0', 'b-ntsc.0'],
  ])('with %j gives %s', async (query, ids) => {
    expect((await idsOf(`${TV}&${query}`)).join(' ')).toBe(ids);
  });

  it('lets spread change the order of ties alone', async () => {
    const orders = new Set();
    for (let n = 0; n < 12; n++) orders.add((await idsOf(`${TV}&spread=stream-${n}`)).join(' '));
    expect(orders).toEqual(new Set(['c-twin.0 c-twin.1 b-ntsc.0 a-4k.0', 'c-twin.1 c-twin.0 b-ntsc.0 a-4k.0']));
  });

  it("takes the mode's members in the query, and names one that is missing", async () => {
    expect(await idsOf('label=pool=test&width=3840&height=2160&refreshRate=144&limit=1')).toEqual(['a-4k.0']);
    const { body } = await service.get('/closest-matches?width=3840&height=2160');
    expect(body.errors).toMatchObject([{ parameter: 'refreshRate' }]);
  });

  it("gives each match its profile's labels and ETag", async () => {
    const { body } = await service.get(`/closest-matches?${TV}&among=b-ntsc`);
    const { etag } = (await service.get('/profiles/b-ntsc')).headers;
    expect(body.matches).toMatchObject([{ labels: { pool: 'test', state: 'busy' }, etag }]);
  });

  describe.each(['/closest-matches?client=1080p-tv&', '/profiles?', '/outputs?'])('%s', (url) => {
    it('selects by selector', async () => {
      const { body } = await service.get(`${url}selector=pool,state,state!=busy`);
      expect((body.matches ?? body.items).map((each) => each.profileId ?? each.id)).toEqual(['a-4k']);
      expect(body.warnings).toBeUndefined();
    });

    it('refuses a malformed selector', async () => {
      const { status, body } = await service.get(`${url}selector=state+in+busy`);
      expect([status, body.errors[0].parameter]).toEqual([400, 'selector']);
    });

    it.each([
      ['label=state!=busy', /send it as selector/],
      ['label=state==free', /send it as selector/],
      ['label=pool=test,state=free', /send it as selector/],
      ['label=regoin=eu', /no profile has the key "regoin"/],
      ['selector=state=%22free%22', /quotes and all/],
      ['selector=regoin=eu', /no profile has the key "regoin"/],
    ])('warns of %s', async (query, warning) => {
      expect((await service.get(url + query)).body.warnings).toEqual([expect.stringMatching(warning)]);
    });

    it('does not warn when no host happens to have a value', async () => {
      expect((await service.get(`${url}label=state=gone&selector=!claim`)).body.warnings).toBeUndefined();
    });
  });

  it.each([
    ['/closest-matches', /or client=/],
    ['/closest-matches?client=1080p-tv&label=!stream', /send it as selector/],
    ['/outputs/a-4k.0/closest-match?client=1080p-tv', /use policy=streaming/],
  ])('tells how to mend %s', async (url, mend) => {
    expect((await service.get(url)).body.detail).toMatch(mend);
  });

  it('warns of an id that names nothing', async () => {
    const { body } = await service.get(`/closest-matches?${TV}&exclude=a-4K`);
    expect([body.considered, body.warnings]).toEqual([4, [expect.stringContaining('exclude has "a-4K"')]]);
  });
});

describe('kinds', () => {
  const POOL = 'selector=pool=kinds';
  const kindsOf = async (query) =>
    (await service.get(`/closest-matches?client=1080p-tv&onePerKind=true&${POOL}&${query}`)).body.matches
      .map(({ outputId, alike }) => `${outputId}*${alike}`)
      .join(' ');
  beforeAll(async () => {
    const [tv, small] = [outputJson(['1920x1080@60']), outputJson(['1280x720@60'])];
    const hosts = { k1: [tv], k2: [tv, small], k3: [tv], k4: [{ ...tv, available: false }] };
    for (const [id, outputs] of Object.entries(hosts))
      await service.put(`/profiles/${id}`, { labels: { pool: 'kinds' }, adapters: [{ outputs }] });
    await service.put('/claims/first?client=1080p-tv&among=k1');
  });

  it('are counted in available outputs, and hosts in profiles', async () => {
    expect((await service.get(`/fleet?${POOL}`)).body).toEqual({
      hosts: { total: 4, free: 2, claimed: 1, silent: 0, drained: 0, unavailable: 1 },
      claims: 1,
      kindCount: 2,
      kinds: [
        { outputId: 'k1.0', outputs: 3, free: 2 },
        { outputId: 'k2.1', outputs: 1, free: 1 },
      ],
    });
  });

  it('come with a warning for a key that no host has', async () => {
    expect((await service.get('/fleet?selector=pol=kinds')).body.warnings).toEqual([expect.stringContaining('"pol"')]);
  });

  it('are not counted for a malformed selector', async () => {
    const { status, body } = await service.get('/fleet?selector=pool+in+kinds');
    expect([status, body.errors[0].parameter]).toEqual([400, 'selector']);
  });

  it.each([
    ['', 'k2.0*3 k2.1*1'],
    ['state=free', 'k2.0*2 k2.1*1'],
    ['state=claimed', 'k1.0*1'],
    ['exclude=k2', 'k3.0*2'],
    ['limit=1', 'k2.0*3'],
    ['onePerProfile=true', 'k2.0*3'],
  ])('each give one match, a free one first: with %j, %s', async (query, expected) => {
    expect(await kindsOf(query)).toBe(expected);
  });

  it('are not told of in a plain search', async () => {
    expect((await service.get('/closest-matches?client=1080p-tv')).body.matches[0]).not.toHaveProperty('alike');
  });
});

it("goes by pixel count under Windows' rule: on one output, in the legacy call and in the fleet", async () => {
  await service.put('/profiles/wide', hostJson(['1920x1440@60', '2560x1080@60']));
  const asked = { width: 2559, height: 1079, refreshRate: 60, format: 'R8G8B8A8_UNORM' };
  async function widthFrom(url) {
    const { body } = await service.post(url, asked);
    return (body.matches?.[0] ?? body).mode.width;
  }
  expect(await widthFrom('/outputs/wide.0/closest-match')).toBe(1920);
  expect(await widthFrom('/outputs/wide.0/legacy/closest-match')).toBe(1920);
  expect(await widthFrom('/closest-matches?among=wide&policy=dxgi')).toBe(1920);
  expect(await widthFrom('/closest-matches?among=wide')).toBe(2560);
});
