/** One host that sends all that it can, and the others, on a real process. */
import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, it } from 'vitest';
import { hostToken } from '../../src/profile/host-token.ts';
import { manyModes, profileWith } from '../support/large.ts';
import { serverForTest } from '../support/process.ts';
import { begin } from '../support/sockets.ts';

const SECRET = 'a-secret-that-only-this-test-knows';
const OPTIONS = '1\n1920, 1080, 60\n';
const tokenOf = (host) => ({ authorization: `Bearer ${hostToken(SECRET, host)}` });

async function start(REQUEST_TIMEOUT = '120') {
  const server = await serverForTest({ env: { MODEMATCH_HOST_SECRETS: SECRET, REQUEST_TIMEOUT } });
  async function put(host, path, body = undefined) {
    const reply = await fetch(`${server.url}/profiles/${host}/${path}`, {
      method: 'PUT',
      headers: tokenOf(host),
      body,
    });
    return { ...JSON.parse((await reply.text()) || '{}'), status: reply.status };
  }
  /** Resolves once the server has the head. */
  async function stall(host, length) {
    const headers = { ...tokenOf(host), 'content-length': length, expect: '100-continue' };
    const upload = await begin(server.url, `PUT /profiles/${host}/import`, headers);
    await upload.received('100 Continue');
    return upload;
  }
  return { server, put, stall };
}

describe("a host's writes", () => {
  it("go one at a time and in order, and no other host's wait for them", async () => {
    const { put, stall } = await start();
    const [first, second] = [await stall('loud', OPTIONS.length), await stall('loud', OPTIONS.length)];
    second.socket.write(OPTIONS);
    expect([await put('quiet', 'import', OPTIONS), await put('quiet', 'heartbeat')]).toMatchObject([
      { status: 201 },
      { status: 204 },
    ]);
    first.socket.write(OPTIONS);
    expect([await first.received('"source"'), await second.received('"source"')]).toEqual([
      expect.stringContaining('201 Created'),
      expect.stringContaining('200 OK'),
    ]);
  });

  it('wait 16 at most, and go on when their callers have left', async () => {
    const { put, stall } = await start();
    const uploads = [];
    while (uploads.length < 17) uploads.push(await stall('loud', 100));
    expect(await put('loud', 'heartbeat')).toMatchObject({
      reason: 'server-busy',
      detail: expect.stringMatching(/16 writes/),
    });
    for (const { socket } of uploads.reverse()) socket.destroy();
    await expect.poll(() => put('loud', 'import', OPTIONS), { timeout: 30_000 }).toMatchObject({ status: 201 });
  });

  it('are told that the server is busy before their own time to arrive is up', async () => {
    const { stall } = await start('8');
    const [, second] = [await stall('loud', 100), await stall('loud', 100)];
    expect(await second.received('"reason"')).toMatch(/503 .*waiting for 4 seconds/s);
  });

  it('go on after one that was pipelined on a connection that has closed', async () => {
    const { server, put } = await start();
    await put('loud', 'import', OPTIONS);
    const head = `host: x\r\nauthorization: ${tokenOf('loud').authorization}\r\ncontent-length: ${OPTIONS.length}`;
    const write = `PUT /profiles/loud/import HTTP/1.1\r\n${head}\r\n\r\n${OPTIONS}`;
    for (let round = 0; round < 30; round++) {
      const socket = connect(new URL(server.url).port, '127.0.0.1');
      await once(socket, 'connect');
      socket.write('GET /healthz HTTP/1.1\r\nhost: x\r\n\r\n'.repeat(1 + (round % 3)) + write);
      if (round % 2) await once(socket, 'data');
      socket.resetAndDestroy();
      expect((await put('loud', 'heartbeat')).status).toBe(204);
    }
  });

  it('take no room for bytes that they only declare', async () => {
    const { put, stall } = await start();
    for (const host of 'abcde') await stall(host, 8 * 2 ** 20);
    expect((await put('quiet', 'import', profileWith(manyModes(5000)))).status).toBe(201);
  });

  it('are given up if they are junk', async () => {
    const { put } = await start();
    const junk = () => put('loud', 'import', OPTIONS + 'x\n'.repeat(4_000_000));
    const refusal = { reason: 'unreadable-file', detail: expect.stringMatching(/over 32768 flaws.*Line 3 /) };
    expect(await Promise.all([junk(), junk(), put('quiet', 'import', OPTIONS)])).toMatchObject([
      refusal,
      refusal,
      { status: 201 },
    ]);
  });
});
