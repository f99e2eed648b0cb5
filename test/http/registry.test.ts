import { describe, expect, it } from 'vitest';
import { useApp } from '../support/app.ts';
import { brief, hostJson, mode, outputJson } from '../support/modes.ts';

const service = useApp();
const withOutputs = (...outputs) => ({ adapters: [{ outputs }] });

describe('a profile', () => {
  it('is created with its defaults, replaced and deleted', async () => {
    const json = {
      adapters: [{ outputs: [outputJson(['800x600@60'])] }, { outputs: [outputJson([], { desktop: '8x8@60' })] }],
    };
    const created = await service.put('/profiles/life', json);
    expect(created.status).toBe(201);
    expect(created.body).toMatchObject({
      id: 'life',
      adapters: [
        {
          featureLevel: 'D3D_FEATURE_LEVEL_11_0',
          outputs: [{ id: 'life.0', primary: false, available: true, stereoEnabled: true }],
        },
        { outputs: [{ id: 'life.1', primary: true }] },
      ],
    });
    expect((await service.put('/profiles/life', hostJson())).status).toBe(200);
    expect((await service.get('/outputs/life.1')).status).toBe(404);
    expect((await service.delete('/profiles/life')).status).toBe(204);
    for (const reply of [
      await service.get('/profiles/life'),
      await service.get('/outputs/life.0'),
      await service.delete('/profiles/life'),
    ]) {
      expect(reply.body).toMatchObject({ status: 404, code: 'DXGI_ERROR_NOT_FOUND' });
    }
  });

  it('can be PUT back as GET returns it', async () => {
    await service.put(`/profiles/${'x'.repeat(128)}`, hostJson());
    for (const { id } of (await service.get('/profiles')).body.items) {
      const { body } = await service.get(`/profiles/${id}`);
      expect((await service.put(`/profiles/${id}`, body)).body).toEqual(body);
    }
  });

  it('keeps text as it was given', async () => {
    const text = `'; drop table profiles; -- <b>"\u0000\n\u{1f3ae}\ud800`;
    const labels = JSON.parse(`{"__proto__":"a","constructor":${JSON.stringify(text)}}`);
    await service.put('/profiles/text', JSON.stringify({ ...hostJson(), name: text, labels }));
    const { body } = await service.get('/profiles/text');
    expect([body.name, Object.entries(body.labels)]).toEqual([text, Object.entries(labels)]);
  });

  it("gives a desktop mode B8G8R8A8_UNORM, else the output's first format", async () => {
    const formatOf = async (formats) => {
      await service.put('/profiles/desk', hostJson(['8x8@60'], { formats, desktop: '8x8@60' }));
      return (await service.get('/outputs/desk.0')).body.desktop.format;
    };
    expect(await formatOf([28, 87])).toBe('DXGI_FORMAT_B8G8R8A8_UNORM');
    expect(await formatOf([28, 24])).toBe('DXGI_FORMAT_R8G8B8A8_UNORM');
  });

  const one = outputJson(['8x8@60']);
  const primary = outputJson([], { desktop: '8x8@60', primary: true });
  const many = (count, make) => Array.from({ length: count }, (_, n) => make(n));
  const OUTPUT = '/adapters/0/outputs';

  it.each([
    ['another id', { ...hostJson(), id: 'other' }, '/id'],
    ['no adapter', { adapters: [] }, '/adapters'],
    ['no output', withOutputs(), '/adapters'],
    ['65 outputs', { adapters: many(5, () => ({ outputs: many(13, () => one) })) }, '/adapters'],
    ['65 labels', hostJson([], { labels: Object.fromEntries(many(65, (n) => [`k${n}`, ''])) }), '/labels'],
    ['a label that is no text', hostJson([], { labels: { 'a/b': 1 } }), '/labels/a~1b'],
    ['a key with "="', hostJson([], { labels: { 'a=b': '' } }), '/labels/a=b'],
    ['a mode with no rate', hostJson(['8x8']), `${OUTPUT}/0/modes/0/refreshRate`],
    ['a mode at 0 Hz', hostJson(['8x8@60', '8x8@0']), `${OUTPUT}/0/modes/1/refreshRate`],
    ['a mode 0 wide', hostJson(['0x8@60']), `${OUTPUT}/0/modes/0/width`],
    ['a misspelt member', withOutputs({ modes: [{ ...mode('8x8@60'), sterio: true }] }), `${OUTPUT}/0/modes/0/sterio`],
    ['65,540 modes', hostJson(many(16_385, (n) => `${n + 1}x8@60`)), `${OUTPUT}/0/modes`],
    ['a bad output id', hostJson([], { id: '-a' }), `${OUTPUT}/0/id`],
    ['an output id of 129 characters', hostJson([], { id: 'a'.repeat(129) }), `${OUTPUT}/0/id`],
    ['one output id twice', withOutputs({ ...one, id: 'kept.1' }, one), `${OUTPUT}/1/id`],
    ['two primary outputs', withOutputs(primary, primary), `${OUTPUT}/1/primary`],
    ['a primary output off the desktop', hostJson([], { primary: true }), `${OUTPUT}/0/primary`],
    [
      'a format that is never scanned out',
      hostJson([], { adapter: { scanOutFormats: [27] } }),
      '/adapters/0/scanOutFormats/0',
    ],
  ])('is refused with %s, and nothing changes', async (_name, json, pointer) => {
    const before = await service.put('/profiles/kept', hostJson());
    expect((await service.put('/profiles/kept', json)).body).toMatchObject({ status: 400, errors: [{ pointer }] });
    expect((await service.get('/profiles/kept')).headers.etag).toBe(before.headers.etag);
  });

  it('may have 65,536 modes', async () => {
    await service.put('/profiles/full', hostJson(many(16_384, (n) => `${n + 1}x8@60`)));
    expect((await service.get('/outputs/full.0/modes')).body.modes).toHaveLength(16_384);
  });

  it.each(['-a', 'a%20b', 'a%00', 'x'.repeat(129)])('cannot have the id %s', async (id) => {
    expect((await service.put(`/profiles/${id}`, hostJson())).body).toMatchObject({
      status: 400,
      errors: [{ parameter: 'id' }],
    });
  });

  it("cannot take another profile's output id", async () => {
    const { body } = await service.put('/profiles/thief', withOutputs(one, { ...one, id: 'gtx-1070.0' }));
    expect(body).toMatchObject({ status: 409, detail: expect.stringContaining('profile "gtx-1070"') });
    expect(body).not.toHaveProperty('code');
    expect((await service.get('/outputs/thief.0')).status).toBe(404);
  });
});

describe('preconditions', () => {
  it('let If-None-Match: * create, but not replace', async () => {
    const put = () => service.put('/profiles/once', hostJson(), { 'if-none-match': '*' });
    expect([(await put()).status, (await put()).status]).toEqual([201, 412]);
  });

  it.each([
    ['put', '/profiles/tagged', hostJson()],
    ['put', '/profiles/tagged/import', '1\n800, 600, 60\n'],
    ['put', '/outputs/tagged.0/modes', { modes: [] }],
    ['put', '/outputs/tagged.0/desktop-mode', mode('8x8@60')],
    ['delete', '/profiles/tagged', undefined],
    ['get', '/profiles/tagged', undefined],
    ['get', '/outputs/tagged.0', undefined],
  ])('hold for %s %s', async (method, url, body) => {
    const stale = (await service.put('/profiles/tagged', hostJson())).headers.etag;
    const { etag } = (await service.put('/profiles/tagged', hostJson())).headers;
    const statusWith = async (tag) => (await service.send(method, url, body, { 'if-match': tag })).status;
    expect([await statusWith(stale), await statusWith(`W/${etag}`)]).toEqual([412, 412]);
    expect(await statusWith(`"other", ${etag}`)).toBeLessThan(300);
  });

  it('name the proxy as the cause if the tag is right but weak', async () => {
    const { etag } = (await service.put('/profiles/tagged', hostJson())).headers;
    const detailWith = async (tag) => (await service.patch('/profiles/tagged', {}, { 'if-match': tag })).body.detail;
    expect(await detailWith(`W/${etag}`)).toContain(`nginx with gzip, adds the W/. Send ${etag} without it`);
    expect(await detailWith('W/"0-stale"')).toContain('Read it again');
  });

  it('refuse If-Match for a profile that does not exist', async () => {
    expect((await service.put('/profiles/never', hostJson(), { 'if-match': '*' })).status).toBe(412);
  });

  it('give 304 to a reader that is current', async () => {
    const { etag } = (await service.get('/profiles/gtx-1070')).headers;
    expect((await service.get('/profiles/gtx-1070', { 'if-none-match': etag })).status).toBe(304);
  });
});

describe('an output', () => {
  it('shows its profile, adapter and desktop', async () => {
    const { body } = await service.get('/outputs/made-up-workstation.2');
    expect(body).toMatchObject({
      profileId: 'made-up-workstation',
      adapter: { featureLevel: 'D3D_FEATURE_LEVEL_10_0' },
      desktopSource: 'default-desktop',
    });
    expect(brief(body.desktop)).toBe('3840x2160@60');
  });

  it('keeps both of two writes to different parts', async () => {
    await service.put('/profiles/parts', hostJson());
    await Promise.all([
      service.put('/outputs/parts.0/modes', { modes: [mode('640x480@75')] }),
      service.put('/outputs/parts.0/desktop-mode', mode('800x600@50')),
    ]);
    const { body } = await service.get('/outputs/parts.0');
    expect([body.modes.map(brief), brief(body.desktopMode), body.primary]).toEqual([
      ['640x480@75'],
      '800x600@50',
      true,
    ]);
  });

  it('cannot be written if it does not exist', async () => {
    expect((await service.put('/outputs/nobody/modes', { modes: [] })).body.reason).toBe('output-not-found');
  });
});

it.each([
  ['/profiles', ['p1', 'p10', 'p3', 'pZ', 'pa']],
  ['/outputs', ['p1.0', 'p10.0', 'p3.0', 'pZ.0', 'pa.0']],
])('pages %s in id order, by label', async (path, expected) => {
  for (const id of ['pa', 'p3', 'p2', 'pZ', 'p10', 'p1']) {
    await service.put(`/profiles/${id}`, hostJson([], { labels: { set: 'paged', odd: String(id !== 'p2') } }));
  }
  const pages = [];
  for (let cursor = ''; cursor !== null; ) {
    const { body } = await service.get(`${path}?label=set=paged&label=odd=true&limit=2&cursor=${cursor}`);
    pages.push(body.items.map(({ id }) => id));
    cursor = body.nextCursor;
  }
  expect(pages).toEqual([expected.slice(0, 2), expected.slice(2, 4), expected.slice(4)]);
});

describe('an import', () => {
  const file = '2\n1920, 1080, 60\n1280, 720, 60\n';

  it('finds the kind from the content, whatever the content type, and applies labels and the level', async () => {
    const reply = await service.put('/profiles/filed/import?label=a=1&label=b=2&featureLevel=12_1', file, {
      'content-type': 'application/json',
    });
    expect([reply.status, reply.body]).toMatchObject([
      201,
      {
        source: 'idd-options',
        warnings: [],
        profile: { labels: { a: '1', b: '2' }, adapters: [{ featureLevel: 'D3D_FEATURE_LEVEL_12_1' }] },
      },
    ]);
    expect((await service.get('/outputs/filed.1/modes')).body.count).toBe(2);
  });

  it('stores nothing in a dry run, but refuses what a real one would', async () => {
    expect((await service.put('/profiles/dry/import?dryRun=true', file)).body.profile.id).toBe('dry');
    expect((await service.get('/profiles/dry')).status).toBe(404);
    expect((await service.put('/profiles/dry/import?dryRun=true', hostJson([], { id: 'gtx-1070.0' }))).status).toBe(
      409,
    );
  });

  it('names the cause for an empty file', async () => {
    expect((await service.put('/profiles/empty/import')).body).toMatchObject({
      status: 400,
      detail: expect.stringContaining('empty'),
    });
  });
});
