import { once } from 'node:events';
import { createServer } from 'node:net';
import { networkInterfaces } from 'node:os';
import { pino } from 'pino';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { buildApp } from '../../src/http/app.ts';
import { listen } from '../../src/http/listen.ts';
import { useApp } from '../support/app.ts';
import { begin } from '../support/sockets.ts';

// A hosts file need not give localhost both addresses.
vi.mock('node:dns/promises', () => ({ lookup: async () => [{ address: '127.0.0.1' }, { address: '::1' }] }));
const hasIpv6 = Object.values(networkInterfaces()).some((each) => each.some(({ address }) => address === '::1'));

const service = useApp();
const MATCH = '/outputs/gtx-1070.0/closest-match?device=11_0';

async function onLocalhost(port = 0, timeouts = {}) {
  const options = {
    host: 'localhost',
    readTokens: [],
    writeTokens: [],
    hostSecrets: [],
    requestTimeoutMs: 30_000,
    keepAliveMs: 72_000,
  };
  const app = await buildApp({ ...options, ...timeouts, registry: service.registry, log: pino({ level: 'silent' }) });
  const listening = await listen(app, 'localhost', port);
  let drained: Promise<void> | undefined;
  const drain = () => (drained ??= listening.drain());
  onTestFinished(drain);
  return { url: listening.url, drain };
}

describe.skipIf(!hasIpv6).each(['127.0.0.1', '::1'])('localhost as %s', (host) => {
  it("ignores an offer of h2c, as Java's client makes, and words its refusals", async () => {
    const { url } = await onLocalhost(0, { requestTimeoutMs: 1000 });
    const offer = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' };
    const cases = [
      [`GET ${MATCH}`, offer, '"mode":'],
      ['GET / /', {}, '"reason":"invalid-request"'],
      [`POST ${MATCH}`, { 'content-length': 9 }, '"reason":"request-timeout"'],
    ];
    for (const [line, headers, expected] of cases) {
      expect(await (await begin(url, line, headers, host)).received('}')).toContain(expected);
    }
  });

  it('drains: closes an idle connection, and waits for a request under way', async () => {
    const { url, drain } = await onLocalhost();
    const idle = await begin(url, 'GET /healthz', {}, host);
    const busy = await begin(url, `POST ${MATCH}`, { 'content-length': 2, expect: '100-continue' }, host);
    await Promise.all([idle.received('}'), busy.received('100 Continue')]);
    const onDrained = vi.fn();
    const drained = drain().then(onDrained);
    await once(idle.socket, 'close');
    await expect(begin(url, 'GET /healthz', {}, host)).rejects.toThrow('ECONNREFUSED');
    expect(onDrained).not.toHaveBeenCalled();
    busy.socket.write('{}');
    expect(await busy.received('"mode":')).toContain('200 OK');
    await drained;
  });
});

it.skipIf(!hasIpv6)('does not start if another program has the port on the second address', async () => {
  const stranger = createServer().listen({ host: '::1', port: 0 });
  onTestFinished(() => void stranger.close());
  await once(stranger, 'listening');
  await expect(onLocalhost(stranger.address().port)).rejects.toThrow('EADDRINUSE');
});
