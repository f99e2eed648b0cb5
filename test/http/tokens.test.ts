import { describe, expect, it } from 'vitest';
import { published, useApp } from '../support/app.ts';
import { hostJson } from '../support/modes.ts';

const bearer = (token) => ({ authorization: `Bearer ${token}` });
const write = async (service, headers) => (await service.put('/profiles/gtx-1070', hostJson(), headers)).status;
const read = async (service, headers) =>
  (await service.post('/outputs/gtx-1070.0/closest-match?device=9_1', {}, headers)).status;

describe('with no token', () => {
  const local = useApp();
  const exposed = useApp({ host: '0.0.0.0' });

  it.each([
    ['localhost:8080', 200],
    ['127.0.0.2', 200],
    ['[::1]:8080', 200],
    ['rebound.example', 403],
    ['127.0.0.1.example', 403],
  ])('a write on loopback with Host %s gets %i', async (host, status) => {
    expect(await write(local, { host })).toBe(status);
  });

  it('a server told to listen on every address reads but does not write', async () => {
    expect([await read(exposed), await write(exposed)]).toEqual([200, 403]);
  });
});

describe('with write tokens', () => {
  const service = useApp({ writeTokens: ['first', 'second'] });

  it('reads are open, and writes need one of them, on loopback too', async () => {
    expect([await read(service), await write(service), await write(service, bearer('secon'))]).toEqual([200, 401, 401]);
    expect(await write(service, { ...bearer('second'), host: 'modematch.example' })).toBe(200);
  });
});

describe('with read tokens alone', () => {
  const service = useApp({ readTokens: ['reader'] });

  it('nothing writes', async () => {
    expect([await write(service), await write(service, bearer('reader'))]).toEqual([401, 403]);
  });
});

describe('with both', () => {
  const service = useApp({ readTokens: ['r-secret'], writeTokens: ['w-secret'] });

  it('either token reads, and only a write token writes', async () => {
    expect([await read(service, bearer('r-secret')), await read(service, bearer('w-secret'))]).toEqual([200, 200]);
    expect([await write(service, bearer('r-secret')), await write(service, bearer('w-secret'))]).toEqual([403, 200]);
  });

  it('every operation is guarded, but for health and help', async () => {
    const open = [];
    for (const [path, methods] of Object.entries(published.paths)) {
      for (const [method, { security }] of Object.entries(methods)) {
        const reply = await service.send(method, path.replace(/{\w+}/g, '0'));
        if (reply.status === 401) expect(reply.headers['www-authenticate']).toBe('Bearer');
        else open.push(path);
        expect(security.length > 0).toBe(reply.status === 401);
      }
    }
    expect(open).toEqual(['/healthz', '/readyz', '/problems/{reason}']);
    expect((await service.send('head', '/profiles')).status).toBe(401);
  });

  it.each(['/docs', '/docs/static/swagger-ui.css', '/openapi.json'])('%s is open', async (path) => {
    expect((await service.get(path)).status).toBe(200);
  });

  it('no token reaches the log', async () => {
    await service.get('/profiles?token=w-secret', bearer('r-secret'));
    await service.get('/profiles', bearer('wrong-secret'));
    expect(service.logs.join()).toContain('token-required');
    expect(service.logs.join()).not.toContain('secret');
  });
});
