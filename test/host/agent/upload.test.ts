import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { destinationOf } from '../../../src/host/agent/destination.ts';
import { upload } from '../../../src/host/agent/upload.ts';
import { serverForTest } from '../../support/process.ts';

const PROFILE = { id: 't4-a', adapters: [] };
const IMPORTED = { profile: PROFILE, source: 'profile', warnings: [] };
const TOKEN = 's3cret-token';

/** Gives the replies in turn, and then the last one again. A status of 0 drops the connection. */
async function serverAnswering(...replies: [status: number, body?: unknown, headers?: object][]) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const [status, body, headers] = replies[requests.length] ?? replies.at(-1);
    const {
      method,
      url,
      headers: { authorization },
    } = request;
    requests.push({ method, url, authorization, body: JSON.parse((await text(request)) || 'null') });
    if (status === 0) response.destroy();
    else response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

const store = async (url: string, token?: string) =>
  (await upload(destinationOf(url, 't4-a', token), PROFILE, [0, 0])).outcome;

test("the profile is put under the server's path, with the token", async () => {
  const { url, requests } = await serverAnswering([201, IMPORTED]);
  expect(await store(`${url}/api/`, `${TOKEN}\r\n`)).toBe('Created');
  expect(requests).toEqual([
    { method: 'PUT', url: '/api/profiles/t4-a/import', authorization: `Bearer ${TOKEN}`, body: PROFILE },
  ]);
});

test('an empty token sends no Authorization header', async () => {
  const { url, requests } = await serverAnswering([200, IMPORTED]);
  expect(await store(url, '')).toBe('Replaced');
  expect(requests[0].authorization).toBeUndefined();
});

test('a server that is not up yet is tried again', async () => {
  const { url } = await serverAnswering([0], [503], [201, IMPORTED]);
  expect(await store(url)).toBe('Created');
});

test('a server that never answers is given up', async () => {
  const { url, requests } = await serverAnswering([0]);
  await expect(store(url)).rejects.toThrow(/not stored.*did not answer/);
  expect(requests).toHaveLength(3);
});

test("a refusal is final, and gives the server's reason but not the token", async () => {
  const { url, requests } = await serverAnswering([401, { detail: 'The token is unknown.' }]);
  const { message } = await store(url, TOKEN).catch((error) => error);
  expect(message).toMatch(/answered 401\. The token is unknown\. Set MODEMATCH_TOKEN/);
  expect(message).not.toContain(TOKEN);
  expect(requests).toHaveLength(1);
});

test.each([
  ['hdr', false],
  ['createsModes', true],
  ['unavailableBy', 'host'],
])('a server of an earlier release, which knows no %s, gets the profile without it', async (member, value) => {
  const openapi = { components: { schemas: { Output: { properties: { name: {}, modes: {} } } } } };
  const { url, requests } = await serverAnswering([400, { detail: 'In any words.' }], [200, openapi], [200, IMPORTED]);
  const withOutput = (output) => ({ ...PROFILE, adapters: [{ outputs: [output] }] });
  expect(
    await upload(destinationOf(`${url}/api`, 't4-a', undefined), withOutput({ [member]: value, modes: [] })),
  ).toEqual({
    outcome: 'Replaced',
    warnings: [expect.stringContaining(`${member} is not stored`)],
  });
  expect([requests[1].url, requests[2].body]).toEqual(['/api/openapi.json', withOutput({ modes: [] })]);
});

test('a profile that is refused for another cause loses no member', async () => {
  const server = await serverForTest();
  const profile = { id: 't4-a', adapters: [{ outputs: [{ hdr: true, maxWidth: 0, modes: [] }] }] };
  await expect(upload(destinationOf(server.url, 't4-a', undefined), profile)).rejects.toThrow(/answered 400.*maxWidth/);
});

test("another service's 200 does not count as stored", async () => {
  const { url } = await serverAnswering([200, '<html>Sign in</html>']);
  await expect(store(url)).rejects.toThrow(/answered 200\. That is no modematch reply/);
});

test('a redirect is reported, not followed', async () => {
  const { url, requests } = await serverAnswering([308, '', { location: '/elsewhere' }]);
  await expect(store(url, TOKEN)).rejects.toThrow(/redirects to \/elsewhere/);
  expect(requests).toHaveLength(1);
});

test.each([
  ['a URL with no scheme', 'localhost:8080', undefined, /no http or https URL/],
  ['a password in the URL', `http://me:${TOKEN}@localhost`, undefined, /put the token in MODEMATCH_TOKEN/],
  ['a query in the URL', `http://localhost/?token=${TOKEN}`, undefined, /put the token in MODEMATCH_TOKEN/],
  ['a token that no header can hold', 'http://localhost', `${TOKEN}\nmore`, /MODEMATCH_TOKEN holds/],
])('%s is refused without showing a secret', (_, url, token, message) => {
  expect(() => destinationOf(url, 't4-a', token)).toThrow(message);
  expect(() => destinationOf(url, 't4-a', token)).not.toThrow(TOKEN);
});
