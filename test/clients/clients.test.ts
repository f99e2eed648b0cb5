/** What users reach the service through, against a live server: generated clients, and the docs page in a browser. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { call, get } from '../support/http.ts';
import { FULL, has, onPath } from '../support/needs.ts';
import { startServer } from '../support/process.ts';
import { scratchFolder } from '../support/scratch.ts';

const run = promisify(execFile);
const GENERATOR = 'build/openapi-generator/bin/openapi-generator.jar';
/** Debian's own, which sees Debian's Python packages. */
const PYTHON = '/usr/bin/python3';

let server;
beforeAll(async () => {
  server = await startServer({ args: ['--examples'], env: { MODEMATCH_WRITE_TOKENS: 'secret' } });
});
afterAll(() => server?.stop());

it.skipIf(!FULL)('runs the TypeScript orchestrator, which finds, claims and releases a host', async () => {
  await run('npm', ['run', 'preorchestrator'], { shell: process.platform === 'win32' });
  const env = { MODEMATCH_TOKEN: 'secret' };
  const ask = async (...args) =>
    (await run(process.execPath, ['build/orchestrator/orchestrator.js', server.url, ...args], { env })).stdout;
  const loop = (host, mode) => `Claimed ${host}. Stream from ${host}.0 at ${mode}.\nReleased ${host}.\n`;
  const etag = async () => (await call(server, 'GET', '/profiles/gtx-1070')).headers.get('etag');

  const before = await etag();
  expect(await ask('1280x720@60', 'gtx-1070.0')).toBe(loop('gtx-1070', '1280x720@60'));
  expect(await etag()).not.toBe(before);
  expect(await ask('3440x1440@240', 'gtx-1070.0')).toBe(
    `DXGI_ERROR_NOT_FOUND on gtx-1070.0.\n${loop('parsec-vdd', '3440x1440@240')}`,
  );
  expect((await get(server, '/profiles?selector=stream')).items).toEqual([]);

  await call(
    server,
    'PATCH',
    '/profiles/parsec-vdd',
    { labels: { stream: 'other' } },
    { authorization: 'Bearer secret' },
  );
  expect(await ask('3440x1440@240')).toMatch(/^Claimed (?!parsec-vdd)/);
});

it.skipIf(!FULL || !has('the OpenAPI generator from .ci/run', existsSync(GENERATOR)))(
  'answers a generated Python client',
  async () => {
    const folder = scratchFolder();
    await run('java', ['-jar', GENERATOR, 'generate', '-g', 'python', '-i', 'openapi/openapi.json', '-o', folder]);
    const { stdout } = await run(PYTHON, ['test/clients/client.py', server.url, 'secret'], {
      env: { PYTHONPATH: folder },
    });
    expect(JSON.parse(stdout)).toEqual({
      outputId: 'python.0',
      source: 'idd-options',
      match: [1920, 1001, ['resolution'], 5],
      fleet: [1, 1],
      modes: 45,
      d3d9: 59,
      nextCursor: null,
      code: 'DXGI_ERROR_INVALID_CALL',
      claim: [{ state: 'busy' }, 412],
      patched: ['Left', null, 1280, 1080],
      minimal: [204, { state: 'busy' }],
    });
  },
);

it.skipIf(!FULL || !has('chromium on the PATH', onPath('chromium')))(
  'makes a real call from /docs, with nothing from elsewhere',
  async () => {
    const browser = await chromium.launch({ executablePath: onPath('chromium') });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const [origins, errors] = [new Set(), []];
    page.on('request', (request) => request.url().startsWith('http') && origins.add(new URL(request.url()).origin));
    page.on('pageerror', (error) => errors.push(error.message));

    await page.goto(`${server.url}/docs`);
    const operation = page.locator('#operations-Matching-findClosestMatch');
    await operation.locator('.opblock-summary-control').click();
    await operation.getByRole('button', { name: 'Execute' }).click();
    const reply = await operation.locator('.live-responses-table .highlight-code code').first().innerText();
    expect(JSON.parse(reply)).toMatchObject({ exact: true, mode: { width: 1920, refreshRate: { numerator: 60000 } } });
    expect([[...origins], errors]).toEqual([[server.url], []]);
  },
);
