import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { useApp } from '../support/app.ts';

const service = useApp({ readTokens: ['reader'], writeTokens: ['writer'] });
const assets = readdirSync('dist/console/assets').map((name) => `assets/${name}`);

it('leads a browser from / to the console, and any other caller to the API', async () => {
  const browser = await service.get('/', { accept: 'text/html,application/xhtml+xml,*/*;q=0.8' });
  expect([browser.status, browser.headers.location, browser.headers.vary]).toEqual([302, 'console/', 'Accept']);
  expect((await service.get('/', { accept: '*/*' })).headers.location).toBe('/docs');
});

it.each(['/console', '/console?from=a/'])('adds the last slash to %s', async (path) => {
  expect((await service.get(path)).headers.location).toBe('console/');
});

it('serves the page with no token, under a policy that allows nothing inline or from elsewhere', async () => {
  const { status, type, headers } = await service.get('/console/');
  expect([status, type, headers['cache-control']]).toEqual([200, 'text/html', 'public, max-age=0']);
  const policy = headers['content-security-policy'].split('; ');
  expect(policy).toEqual(expect.arrayContaining(["default-src 'none'", "frame-ancestors 'none'"]));
  expect(policy.filter((directive) => !/^[a-z-]+ '(none|self|script)'$/.test(directive))).toEqual([]);
});

it('serves every file that the page names, to be cached for good', async () => {
  const named = [...(await service.get('/console/')).text.matchAll(/"\.\/(assets\/[^"]+)"/g)].map(([, path]) => path);
  expect(named.sort()).toEqual(assets);
  for (const path of named) {
    const { status, headers } = await service.get(`/console/${path}`);
    expect([status, headers['cache-control']]).toEqual([200, 'public, max-age=31536000, immutable']);
  }
});

it.each(['assets/none.js', 'assets/', 'assets/..%2F..%2Fcli.js', 'assets/%00', 'assets/..%2Findex.html', 'cli.js'])(
  'gives a problem for /console/%s',
  async (path) => {
    const { body } = await service.get(`/console/${path}`);
    expect(['route-not-found', 'invalid-request']).toContain(body.reason);
  },
);

it('is at most 60 KB gzipped', () => {
  const sizes = ['index.html', ...assets].map((path) => gzipSync(readFileSync(`dist/console/${path}`)).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(60_000);
});

it("takes nothing from the server's code", () => {
  const sources = readdirSync('console', { recursive: true }).filter((path) => /\.tsx?$/.test(path));
  expect(sources.filter((path) => /from '[./]+src\//.test(readFileSync(`console/${path}`, 'utf8')))).toEqual([]);
});
