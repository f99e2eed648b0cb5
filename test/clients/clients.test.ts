/** What users reach the service through, against a live server: generated clients, and the docs page in a browser. */
import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { call, get } from '../support/http.ts';
import { FULL, has, onPath } from '../support/needs.ts';
import { startServer } from '../support/process.ts';
import { scratchFolder } from '../support/scratch.ts';

const run = promisify(execFile);
const GENERATOR = 'build/openapi-generator/bin/openapi-generator.jar';
const DOTNET_ROOT = resolve('build/conda/lib/dotnet');
const NSWAG = resolve('build/nswag/bin/binaries/Net100');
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

it.skipIf(!FULL || !has('.NET and NSwag from .ci/run', existsSync(DOTNET_ROOT) && existsSync(NSWAG)))(
  'runs the C# example, with the client that its NSwag settings make',
  async () => {
    const root = scratchFolder();
    for (const folder of ['examples/csharp', 'openapi']) cpSync(folder, join(root, folder), { recursive: true });
    const env = {
      ...process.env,
      DOTNET_ROOT,
      HOME: root,
      DOTNET_CLI_TELEMETRY_OPTOUT: '1',
      MODEMATCH_TOKEN: 'secret',
    };
    const dotnet = (...args) => run(join(DOTNET_ROOT, 'dotnet'), args, { env, cwd: join(root, 'examples/csharp') });
    const mended = join(root, 'mended.xml');

    await dotnet(join(NSWAG, 'dotnet-nswag.dll'), 'run', 'nswag.json');
    const offline = ['--source', root, `-p:NewtonsoftJson=${join(NSWAG, 'Newtonsoft.Json.dll')}`];
    await dotnet('build', '--disable-build-servers', '--output', 'out', ...offline);
    const { stdout } = await dotnet('out/example.dll', server.url, resolve('examples/files/vdd_settings.xml'), mended);

    const { count } = await get(server, '/outputs/csharp.0/modes');
    expect(stdout.trim().split('\n')).toEqual([
      'Stored at D3D_FEATURE_LEVEL_11_0, available: True.',
      `Imported VddSettings: ${count} modes.`,
      'The phone gets 2560x1440.',
      `The list needs room for ${count}.`,
      'There is no such output.',
      'Windows has no word for PreconditionFailed.',
    ]);
    expect((await get(server, '/profiles/csharp')).labels).toEqual({ from: 'csharp' });
    expect(readFileSync(mended, 'utf8')).toMatch(/<width>2556<\/width>\s*<height>1178</);
  },
  300_000,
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
