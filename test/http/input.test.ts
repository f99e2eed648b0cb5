import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { useApp } from '../support/app.ts';
import { brief, hostJson } from '../support/modes.ts';

const service = useApp({ requestTimeoutMs: 3000 });
const MATCH = '/outputs/gtx-1070.0/closest-match';
const standard =
  '{"width":1176,"height":664,"refreshRate":{"numerator":59940,"denominator":1000},"format":"DXGI_FORMAT_R8G8B8A8_UNORM","scaling":"DXGI_MODE_SCALING_CENTERED"}';
const isExact = ({ body }) =>
  expect([body.exact, body.mode && brief(body.mode)], body.detail).toEqual([true, '1176x664@59.94 centered']);
const octets = { 'content-type': 'application/octet-stream' };

describe('takes', () => {
  it.each([
    [
      'names in any case',
      '{"Width":1176,"HEIGHT":664,"RefreshRate":{"Numerator":59940,"Denominator":1000},"Format":28,"Scaling":1}',
    ],
    [
      'short names and a decimal rate',
      '{"width":1176,"height":664,"refreshRate":59.94,"format":"r8g8b8a8_unorm","scaling":"Centered"}',
    ],
    [
      'a fraction, null and 0',
      '{"width":1176,"height":664,"refreshRate":"5994/100","format":"28","scaling":1,"scanlineOrdering":null,"stereo":0}',
    ],
  ])('%s, sent as plain `curl -d` does', async (_name, body) => isExact(await service.post(MATCH, body)));

  it.each([
    ['a byte-order mark', Buffer.from(`\ufeff${standard}`)],
    ['UTF-16', Buffer.from(`\ufeff${standard}\r\n`, 'utf16le')],
    ['UTF-16 with no mark', Buffer.from(standard, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${standard}`, 'utf16le').swap16()],
  ])('%s', async (_name, bytes) => isExact(await service.post(MATCH, bytes, octets)));

  it('the same spellings in a query', async () => {
    isExact(
      await service.get(
        `${MATCH}?WIDTH=1176&Height=664&refreshrate=59.94&scaling=centered&stereo=False&Device=0xb000&policy=DXGI`,
      ),
    );
  });

  it('null for the parts of a rate, and for a label', async () => {
    expect(
      (await service.post(MATCH, '{"format":28,"refreshRate":{"numerator":null,"denominator":null}}')).body.exact,
    ).toBe(true);
    expect((await service.put('/profiles/p', hostJson([], { labels: { a: null, b: '' } }))).body.labels).toEqual({
      b: '',
    });
  });

  it('a code page only when Content-Type names it', async () => {
    const bytes = Buffer.from(JSON.stringify({ ...hostJson(), name: 'Büro' }), 'latin1');
    expect((await service.put('/profiles/p', bytes, octets)).body.detail).toMatch(/neither UTF-8 nor UTF-16/);
    expect(
      (await service.put('/profiles/p', bytes, { 'content-type': 'text/plain; charset=ISO-8859-1' })).body.name,
    ).toBe('Büro');
  });
});

describe('refuses, naming the member, the value and the mend,', () => {
  it.each([
    ['{"widht":1}', '/widht', /^widht is unknown \(its value is 1\)\. Remove it, or use one of width, height/],
    ['{"__proto__":{"a":1}}', '/__proto__', /is unknown/],
    ['{"width":1,"Width":2}', '/Width', /repeats width/],
    ['{"width":"1920"}', '/width', /^width is "1920"\. Give a whole number from 0 to 4294967295, without quotes\.$/],
    ['{"width":4294967296}', '/width', /is 4294967296/],
    ['{"height":-1}', '/height', /is -1/],
    ['{"height":1.5}', '/height', /is 1\.5/],
    ['{"refreshRate":"fast"}', '/refreshRate', /is "fast"\. Give a rate such as 60/],
    ['{"refreshRate":-60}', '/refreshRate', /is -60/],
    ['{"refreshRate":{"numerator":60}}', '/refreshRate/denominator', /^refreshRate\.denominator is missing/],
    ['{"refreshRate":{"hz":60}}', '/refreshRate/hz', /is unknown/],
    ['{"format":999}', '/format', /is 999\. Give a DXGI_FORMAT/],
    ['{"scaling":"zoom"}', '/scaling', /Give one of DXGI_MODE_SCALING_UNSPECIFIED/],
    ['{"stereo":2}', '/stereo', /Give true or false/],
    ['[]', '', /^The body is \[\]\. Give a JSON object/],
  ])('the body %s', async (body, pointer, detail) => {
    const reply = await service.post(MATCH, body);
    expect(reply.body).toMatchObject({
      code: 'DXGI_ERROR_INVALID_CALL',
      detail: expect.stringMatching(detail),
      errors: [{ pointer }],
    });
  });

  it.each([
    [`${MATCH}?devise=11_0`, 'devise', /is unknown/],
    [`${MATCH}?stereo=`, 'stereo', /is ""\. Give true or false/],
    [`${MATCH}?width=`, 'width', /is ""/],
    [`${MATCH}?width=1&width=2`, 'width', /Give it once/],
    [`${MATCH}?refreshRate=59,94`, 'refreshRate', /is "59,94"/],
    ['/profiles/gtx-1070?verbose=1', 'verbose', /is unknown/],
  ])('%s', async (url, parameter, detail) => {
    expect((await service.get(url)).body).toMatchObject({
      status: 400,
      detail: expect.stringMatching(detail),
      errors: [{ parameter }],
    });
  });
});

describe('gives a problem for', () => {
  it.each([
    ['broken JSON', '{"width":', 'malformed-json', /not JSON/],
    ['JSON whose quotes a shell ate', '{width:1920}', 'malformed-json', /double quotes/],
    ['no body', undefined, 'malformed-json', /empty/],
    ['deep nesting', `{"width":${'['.repeat(5000)}${']'.repeat(5000)}}`, 'malformed-json', /nests more than 32/],
    ['a mode over 16 KiB', `{${' '.repeat(16 * 1024)}}`, 'body-too-large', /16384 bytes/],
  ])('%s', async (_name, body, reason, detail) => {
    expect((await service.post(MATCH, body)).body).toMatchObject({ reason, detail: expect.stringMatching(detail) });
  });

  it('an unknown route, a wrong method and a broken URL', async () => {
    expect((await service.post('/nothing', '{')).body).toMatchObject({ status: 404, reason: 'route-not-found' });
    const wrong = await service.post('/profiles/a', {});
    expect([wrong.status, wrong.headers.allow]).toEqual([405, 'GET, HEAD, PUT, PATCH, DELETE']);
    expect((await service.get('/profiles/%zz')).body.reason).toBe('invalid-request');
  });

  it.each([
    ['a request that is not HTTP', 'hello\r\n\r\n', 400],
    [
      'a GET with a body',
      `GET ${MATCH}?device=11_0 HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\ncontent-length: 2\r\n\r\n{}`,
      400,
    ],
    ['huge headers', `GET / HTTP/1.1\r\nhost: localhost\r\nx: ${'x'.repeat(17_000)}\r\n\r\n`, 431],
    [
      'a profile over 8 MiB, before it is sent',
      'PUT /profiles/a HTTP/1.1\r\nhost: localhost\r\ncontent-length: 8388609\r\n\r\n',
      413,
    ],
    ['a body that never ends', `POST ${MATCH} HTTP/1.1\r\nhost: localhost\r\ncontent-length: 9\r\n\r\n{`, 408],
  ])('%s', async (_name, request, status) => {
    const socket = connect(new URL(service.url).port, '127.0.0.1');
    await once(socket, 'connect');
    socket.write(request);
    const [head, body] = (await text(socket)).split('\r\n\r\n');
    expect(head).toContain('application/problem+json');
    expect([Number(head.split(' ')[1]), JSON.parse(body).status]).toEqual([status, status]);
  });
});
