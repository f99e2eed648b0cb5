import { beforeEach, describe, expect, it, vi } from 'vitest';
import { LeaseDraft } from '../../src/registry/leases/lease-draft.ts';
import { useApp } from '../support/app.ts';
import { brief, hostJson, mode, outputJson } from '../support/modes.ts';

const service = useApp();
const MODES = ['1280x800@60', '800x1280@60', '1920x1080@60', '1001x701@60'];
const claim = (query = '', client = '1280x800@60') => service.put(`/claims/s?client=${client}&among=h${query}`);
const resize = (client, query = '') => service.post(`/claims/s/resize?client=${client}${query}`);
const follow = (etag, wait = 50) => service.get(`/profiles/h/claim?wait=${wait}`, { 'if-none-match': etag });
const tag = async () => (await service.get('/profiles/h/claim')).headers.etag;
const report = async (body, etag = undefined) =>
  service.put('/profiles/h/claim/display', body, { 'if-match': etag ?? (await tag()) });
const stored = async () => (await service.get('/claims/s')).body;
const untilWaiting = (count) =>
  vi.waitUntil(() => service.registry.snapshot.leases.watchers.count === count, { timeout: 20_000, interval: 5 });
const SHOWN = { mode: mode('1280x800@60') };

beforeEach(async () => {
  await service.delete('/profiles/h');
  await service.put('/profiles/h', hostJson(MODES, { name: 'DP-1' }));
});

describe("a host's claim", () => {
  it('is 204 or the claim, each with a tag of its own, and 404 for no host', async () => {
    const none = await service.get('/profiles/h/claim');
    const made = await claim();
    const held = await service.get('/profiles/h/claim');
    expect([none.status, held.status, held.body]).toEqual([204, 200, made.body]);
    expect(new Set([none.headers.etag, held.headers.etag, undefined]).size).toBe(3);
    const unknown = await service.get('/profiles/nobody/claim?wait=50', { 'if-none-match': none.headers.etag });
    expect(unknown.body.reason).toBe('profile-not-found');
  });

  it('keeps its tag through a renewal, a report, a repeat and a heartbeat, and gives 304 when the time is up', async () => {
    await claim();
    const etag = await tag();
    const waiting = follow(`W/${etag}`, 1);
    await Promise.all([service.post('/claims/s/renew'), report(SHOWN), claim(), service.put('/profiles/h/heartbeat')]);
    expect([await waiting, await follow(etag, 0)]).toMatchObject(Array(2).fill({ status: 304, headers: { etag } }));
  });

  it('has a new tag after a change that is undone again', async () => {
    await claim();
    const first = await tag();
    await service.delete('/claims/s');
    await claim();
    const second = await tag();
    await resize('800x1280@60');
    await resize('1280x800@60');
    expect(new Set([first, second, await tag()]).size).toBe(3);
  });

  it.each([
    ['a resize', () => resize('800x1280@60'), 200],
    ['a release', () => service.delete('/claims/s'), 204],
    ["its host's deletion", () => service.delete('/profiles/h'), 404],
  ])('ends a wait at %s', async (_, change, status) => {
    await claim();
    const waiting = follow(await tag());
    await untilWaiting(1);
    await change();
    expect((await waiting).status).toBe(status);
  });

  it('ends a wait when it is made, and another when it runs out', async () => {
    // Else the clearing away of expired claims would end the wait too.
    vi.spyOn(LeaseDraft.prototype, 'dropExpiredClaim').mockImplementation(() => {});
    const none = await tag();
    const waiting = follow(none);
    await untilWaiting(1);
    await claim('&ttl=2');
    const { body, headers } = await waiting;
    expect(await follow(headers.etag)).toMatchObject({ status: 204, headers: { etag: none } });
    expect(Date.now() - Date.parse(body.expiresAt)).toSatisfy((ms) => ms > -50 && ms < 20_000);
    expect((await report(SHOWN, headers.etag)).status).toBe(412);
  });

  it('names the output as its host does, also after a rename and when it has gone', async () => {
    await service.patch('/outputs/h.0', { name: 'Lobby' });
    expect((await claim()).body.outputName).toBe('DP-1');
    await service.put('/profiles/h', hostJson(MODES, { id: 'elsewhere', name: 'HDMI-1' }));
    expect((await stored()).outputName).toBe('DP-1');
  });
});

describe('a report', () => {
  it("gives the claim its display, with the fit for the client's aligned screen, until a later one", async () => {
    await claim('&align=16', '1285x805@60');
    expect((await report({ mode: mode('640x400@60') }, `W/${await tag()}`)).status).toBe(204);
    expect((await stored()).display).toEqual({
      mode: { width: 640, height: 400, refreshRate: { numerator: 60, denominator: 1 } },
      fit: { score: 0.5, fill: 1, sharpness: 0.5, smoothness: 1, judder: 0, load: 1 },
    });
    await report({ error: 'No display.', mode: null });
    expect((await stored()).display).toEqual({ error: 'No display.' });
  });

  it('changes nothing once the claim has moved on or ended', async () => {
    const none = await tag();
    await claim();
    const etag = await tag();
    const { body } = await resize('800x1280@60');
    expect([(await report(SHOWN, etag)).status, await stored()]).toEqual([412, body]);
    const last = await tag();
    await service.delete('/claims/s');
    expect([(await report(SHOWN, last)).status, (await report(SHOWN, none)).status]).toEqual([412, 412]);
  });

  it.each([
    ['neither member', {}],
    ['both members', { ...SHOWN, error: 'No.' }],
    ['an empty error', { error: '' }],
    ['an error of 1,001 characters', { error: 'e'.repeat(1001) }],
    ['an error that is no text', { error: { text: 'No.' } }],
    ['no rate', { mode: mode('1280x800') }],
    ['a rate of 0', { mode: mode('1280x800@60/0') }],
    ['a width of 0', { mode: mode('0x800@60') }],
    ['a fit of its own', { ...SHOWN, fit: { score: 1 } }],
    ['an empty If-Match', SHOWN, ''],
    ['If-Match: *', SHOWN, '*'],
  ])('is refused with %s', async (_, body, etag = undefined) => {
    const made = await claim();
    expect([(await report(body, etag)).status, await stored()]).toEqual([400, made.body]);
  });

  it('keeps an error of 1,000 characters, and replaces what is no text', async () => {
    await claim();
    await report({ error: '😀'.repeat(1000) });
    expect((await stored()).display.error).toBe('😀'.repeat(1000));
    await report({ error: 'a\0b\ud800c\x1b[2J\r\n\td' });
    expect((await stored()).display.error).toBe('a\uFFFDb\uFFFDc\uFFFD[2J\r\n\td');
  });
});

describe('a resize', () => {
  it('picks again on the same output, and removes the display', async () => {
    const { body: made } = await claim();
    await report(SHOWN);
    const { status, body } = await service.post('/claims/s/resize', mode('800x1280@60'));
    const turned = { width: 800, height: 1280 };
    const expected = { ...made, mode: { ...made.mode, ...turned }, client: { ...made.client, ...turned } };
    expect([status, body, await stored()]).toEqual([200, expected, expected]);
  });

  it('that keeps the mode keeps the tag and the display, whose fit follows the client', async () => {
    await claim();
    await report(SHOWN);
    const etag = await tag();
    const { body } = await resize('1280x800@120', '&wait=50');
    expect([body.display.fit.smoothness, await tag()]).toEqual([0.5, etag]);
  });

  it("takes what it leaves out from the claim's first call", async () => {
    await claim('&align=2&maxWidth=1280');
    const picked = async (...args) => brief((await resize(...args)).body.mode);
    expect(await picked('1001x701@60')).toBe('1280x800@60');
    expect(await picked('1920x1080@60', '&maxWidth=1920')).toBe('1920x1080@60');
    expect(await picked('1920x1080@60')).toBe('1280x800@60');
  });

  it("keeps the first call's policy and format", async () => {
    await service.put('/claims/s?among=h&policy=dxgi', mode('1280x800@60 R8G8B8A8_UNORM'));
    expect((await resize('1920x1080@60')).body.mode).toMatchObject({
      width: 1920,
      format: 'DXGI_FORMAT_R8G8B8A8_UNORM',
    });
  });

  it('is not undone by a late repeat of the first call, which is not refused', async () => {
    await claim();
    const { body } = await resize('800x1280@60');
    expect([await claim(), await claim('', '800x1280@60')]).toMatchObject(Array(2).fill({ status: 200, body }));
    expect((await claim('', '1920x1080@60')).body.reason).toBe('claim-id-taken');
  });

  it('leaves the claim as it was if its output has no such mode, or has gone', async () => {
    await claim();
    await report(SHOWN);
    const [before, etag] = [await stored(), await tag()];
    expect((await resize('3840x2160@60', '&policy=at-least')).body.reason).toBe('no-matching-mode');
    const other = { adapters: [{ outputs: [outputJson(MODES, { id: 'elsewhere' })] }] };
    await service.put('/profiles/h', other);
    expect((await resize('800x1280@60')).body.reason).toBe('output-not-available');
    expect([await stored(), await tag()]).toEqual([before, etag]);
  });

  it('takes no host', async () => {
    expect((await resize('800x1280@60')).body.reason).toBe('claim-not-found');
  });
});

describe.each([
  ['a claim', (wait) => claim(`&wait=${wait}`)],
  ['a read', (wait) => service.get(`/claims/s?wait=${wait}`)],
  ['a resize', (wait) => resize('800x1280@60', `&wait=${wait}`)],
])('%s that waits', (_, send) => {
  beforeEach(async () => void (await claim()));

  it('is answered with the report', async () => {
    const waiting = send(50);
    await untilWaiting(1);
    await report({ error: 'No display.' });
    expect(await waiting).toMatchObject({ status: 200, body: { display: { error: 'No display.' } } });
  });

  it('gets 404 if the claim ends', async () => {
    const waiting = send(50);
    await untilWaiting(1);
    await service.delete('/claims/s');
    expect((await waiting).body.reason).toBe('claim-not-found');
  });

  it('gets the claim as it is when the time is up', async () => {
    const { body } = await send(1);
    expect([body.id, body.display]).toEqual(['s', undefined]);
  });

  it('may not ask for over 50 seconds', async () => {
    expect((await send(51)).body).toMatchObject({ status: 400, errors: [{ parameter: 'wait' }] });
  });
});

it('makes a host silent at once with a heartbeat of 0 seconds, and leaves its claim', async () => {
  await claim();
  expect((await service.put('/profiles/h/heartbeat?ttl=0')).status).toBe(204);
  expect((await stored()).state).toBe('silent');
  await service.delete('/claims/s');
  expect((await claim()).body.reason).toBe('no-free-host');
});
