import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { edid } from '../../sources/edid/build-edid.ts';
import { useApp } from '../../support/app.ts';
import { manyModes, profileWith } from '../../support/large.ts';
import { hostJson } from '../../support/modes.ts';
import { begin } from '../../support/sockets.ts';

const service = useApp();
const MIB = 2 ** 20;
const OPTIONS = '1\n1920, 1080, 60\n';
const padded = (text) => text + ' '.repeat(100_000);

function spyOnWorkers() {
  const spy = vi.spyOn(service.app, 'inWorker');
  onTestFinished(() => spy.mockRestore());
  return spy;
}

describe('a body that is read on another thread', () => {
  const rich = hostJson(['8x8@59.94 upper', '8x8@60 stereo R10G10B10A2_UNORM', '9x9@60'], {
    labels: JSON.parse('{"__proto__":"a","rows":"b"}'),
    desktop: '8x8@60',
  });

  it.each([
    ['/profiles/same', JSON.stringify(rich)],
    ['/outputs/same.0/modes', `{${manyModes(3)}}`],
    ['/profiles/same', '{"adapters":[{"outputs":[{"modes":[{"widht":8}]}]}]}'],
    ['/outputs/same.0/modes', '{"modes":[{"width":8,"height":8,"refreshRate":0}]}'],
    ['/profiles/same', 'null'],
  ])('gets the reply that a small one gets: %s, case %#', async (url, body) => {
    await service.put('/profiles/same', rich);
    const inWorker = spyOnWorkers();
    const small = await service.put(url, body);
    expect(inWorker).not.toHaveBeenCalled();
    const large = await service.put(url, padded(body));
    expect(inWorker).toHaveBeenCalledOnce();
    expect([large.status, large.text]).toEqual([small.status, small.text]);
  });

  it('gives modes the formats that the output has when they are stored', async () => {
    await service.put('/profiles/moving', hostJson([], { formats: [28] }));
    const { inWorker } = service.app;
    spyOnWorkers().mockImplementationOnce(async (...call) => {
      await service.put('/profiles/moving', hostJson([], { formats: [24] }));
      return inWorker(...call);
    });
    const { body } = await service.put('/outputs/moving.0/modes', padded(`{${manyModes(1)}}`));
    expect([body.formats, body.modes.length]).toEqual([['DXGI_FORMAT_R10G10B10A2_UNORM'], 1]);
  });
});

describe('while four 8 MiB bodies are under way', () => {
  const large = padded(profileWith(manyModes(1)));
  /** Each sends all but its last byte. */
  async function takeBudget(line = 'PUT /profiles/slow') {
    const sockets = [];
    const note = (socket) => sockets.push(socket);
    service.app.server.on('connection', note);
    const headers = { 'content-length': 8 * MIB };
    const uploads = await Promise.all(Array.from({ length: 4 }, () => begin(service.url, line, headers)));
    for (const { socket } of uploads) socket.write(Buffer.alloc(8 * MIB - 1, ' '));
    const isRead = (socket) => socket.bytesRead > 8 * MIB && socket.parser.incoming.readableLength === 0;
    await vi.waitUntil(() => sockets.filter(isRead).length === 4, { timeout: 30_000 });
    service.app.server.off('connection', note);
    return uploads;
  }
  const isTaken = async () => (await service.put('/profiles/fifth', large)).ok;

  it('a fifth large one is told to retry, small ones pass, and a caller that leaves makes room', async () => {
    const uploads = await takeBudget();
    const { body, headers } = await service.put('/profiles/fifth', large);
    expect([body.status, body.reason, headers['retry-after']]).toEqual([503, 'server-busy', '2']);
    expect((await service.put('/profiles/small/import', OPTIONS)).status).toBe(201);
    uploads[0].socket.destroy();
    await vi.waitUntil(isTaken, { timeout: 30_000 });
  });

  it('those of callers who only read leave a write its room', async () => {
    const advice = '/outputs/gtx-1070.0/advice/idd-options';
    await takeBudget(`POST ${advice}`);
    expect((await service.send('post', advice, padded(OPTIONS))).status).toBe(503);
    expect(await isTaken()).toBe(true);
  });

  it('one that states no length is refused only once it proves large', async () => {
    await takeBudget();
    async function chunked(text) {
      const put = request(`${service.url}/profiles/chunked`, { method: 'PUT' });
      put.write(text);
      return (await once(put.end(), 'response'))[0].resume().statusCode;
    }
    expect([await chunked(large), await chunked(large.trim())]).toEqual([503, 201]);
  });
});

it.each([
  [413, 'states its length', { 'content-length': 24 * MIB }],
  [413, 'comes in chunks', { 'transfer-encoding': 'chunked' }],
  [403, 'closes its connection', { host: 'elsewhere', connection: 'close' }],
])('lets a client that is still writing see the %i, if it %s', async (status, _name, headers) => {
  const put = request(`${service.url}/profiles/huge`, { method: 'PUT', headers });
  const replied = once(put, 'response');
  // As many clients do, this one reads only when it has written all.
  await once(put.end(Buffer.alloc(24 * MIB, ' ')), 'finish');
  expect((await json((await replied)[0])).status).toBe(status);
});

it('gives advice none of the threads that writes use', async () => {
  const inWorker = spyOnWorkers();
  expect((await fetch(`${service.url}/outputs/gtx-1070.0/advice/idd-options`)).status).toBe(200);
  expect(inWorker).not.toHaveBeenCalled();
});

it('refuses JSON of countless empty objects before it builds them', async () => {
  const { body } = await service.put('/profiles/a', `{"adapters":[${Array(70_000).fill('{}')}]}`);
  expect(body).toMatchObject({ reason: 'malformed-json', detail: expect.stringContaining('70002 objects') });
});

describe('a multipart form', () => {
  async function upload(fields, change = (bytes) => bytes) {
    const form = new FormData();
    for (const [name, value] of Object.entries(fields)) form.append(name, value);
    const encoded = new Response(form);
    const headers = { 'content-type': encoded.headers.get('content-type') };
    const body = change(Buffer.from(await encoded.arrayBuffer()));
    return (await fetch(`${service.url}/profiles/form/import?dryRun=true`, { method: 'PUT', headers, body })).json();
  }

  const utf16 = Buffer.from(`\ufeff${padded(OPTIONS)}`, 'utf16le');

  it.each([
    ['a file', new Blob([utf16]), utf16],
    ['a text field', OPTIONS, OPTIONS],
  ])('gives what its one part gives: %s', async (_name, file, alone) => {
    const expected = await service.put('/profiles/form/import?dryRun=true', alone);
    expect([expected.status, await upload({ file })]).toEqual([200, expected.body]);
  });

  it('is taken for the file itself if only its Content-Type says form', async () => {
    expect((await upload({}, () => OPTIONS)).source).toBe('idd-options');
  });

  it.each([
    ['two fields', { file: OPTIONS, label: 'a=b' }, undefined, /"file" and "label".*options in the query/],
    ['its end cut off', { file: OPTIONS }, (bytes) => bytes.subarray(0, -20), /form cannot be read/],
    ['no field', {}, undefined, /empty|cannot be read/],
  ])('is refused with %s', async (_name, fields, change, detail) => {
    expect(await upload(fields, change)).toMatchObject({
      reason: 'unreadable-file',
      detail: expect.stringMatching(detail),
    });
  });
});

it("adds a driver's sizes to an EDID on request", async () => {
  async function widths(query) {
    const { profile } = (await service.put(`/profiles/edid/import?dryRun=true${query}`, edid())).body;
    return new Set(profile.adapters[0].outputs[0].modes.map(({ width }) => width));
  }
  expect([(await widths('')).has(1280), (await widths('&driver=NVIDIA')).has(1280)]).toEqual([false, true]);
});
