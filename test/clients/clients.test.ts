/** What users reach the service through, against a live server: generated clients, and the docs page in a browser. */
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { createServer, request as httpRequest } from 'node:http';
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

/** The server's URL, behind a proxy that loses the first reply to each call on a claim, and makes the second a 503. */
async function unreliableUrl() {
  const tries = new Map();
  const proxy = createServer((request, response) => {
    const { method, url, headers } = request;
    const before = url.startsWith('/claims/') ? (tries.get(method + url) ?? 0) : Infinity;
    tries.set(method + url, before + 1);
    const forwarded = httpRequest(server.url + url, { method, headers }, (reply) => {
      if (before === 0) response.destroy();
      else if (before === 1) response.writeHead(503, { 'content-type': 'application/problem+json' }).end('{}');
      else return reply.pipe(response.writeHead(reply.statusCode, reply.headers));
      reply.resume();
    });
    request.pipe(forwarded);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(async () => {
    proxy.close().closeAllConnections();
    expect((await get(server, '/claims')).items).toEqual([]);
  });
  return `http://127.0.0.1:${proxy.address().port}`;
}

const ENV = { MODEMATCH_TOKEN: 'secret', MODEMATCH_WAIT: '1' };

/** Runs an example beside an agent that fails at the host's first claim, and sets 800x600 for its second. */
async function withAgent(host, example) {
  const authorization = 'Bearer secret';
  async function agent() {
    const ids = [];
    const reports = [{ error: 'No display.' }, { mode: { width: 800, height: 600, refreshRate: 60 } }];
    for (let etag = ''; ids.length < reports.length; ) {
      const reply = await call(server, 'GET', `/profiles/${host}/claim?wait=50`, undefined, { 'if-none-match': etag });
      etag = reply.headers.get('etag');
      if (reply.status !== 200) continue;
      await call(server, 'PUT', `/profiles/${host}/claim/display`, reports[ids.length], {
        authorization,
        'if-match': etag,
      });
      ids.push(reply.body.id);
    }
    return ids;
  }
  const [ids, printed] = await Promise.all([agent(), example({ ...ENV, MODEMATCH_WAIT: '50' })]);
  expect([new Set(ids).size, (await get(server, '/claims')).items]).toEqual([2, []]);
  return printed;
}

const loop = (host, mode, client = mode) =>
  `Claimed ${host}. Set ${host}.0 to ${mode}, and stream at ${client}.\nRenewed. The host is claimed.\nReleased.\n`;
const PHONE_LOOP = loop('parsec-vdd', '2560x1080@240', '2556x1179@120');
const AGENT_LOOP = `parsec-vdd failed: No display.\n${PHONE_LOOP.replace(/Set .*, and/, 'parsec-vdd.0 is at 800x600@60, so')}`;

it.skipIf(!FULL)('runs the TypeScript orchestrator, which claims, renews and releases a host', async () => {
  await run('npm', ['run', 'preorchestrator'], { shell: process.platform === 'win32' });
  const askWith = async (env, ...args) =>
    (await run(process.execPath, ['build/orchestrator/orchestrator.js', ...args], { env })).stdout;
  const ask = (...args) => askWith(ENV, ...args);

  expect(await ask(await unreliableUrl(), 'iphone-15-pro')).toBe(PHONE_LOOP);
  expect(await ask(server.url, '1280x720@60', 'gtx-1070.0')).toBe(loop('gtx-1070', '1280x720@60'));
  expect(await ask(server.url, '3440x1440@240', 'gtx-1070.0')).toBe(loop('parsec-vdd', '3440x1440@240'));
  expect(await withAgent('parsec-vdd', (env) => askWith(env, server.url, 'iphone-15-pro'))).toBe(AGENT_LOOP);
});

it.skipIf(!FULL || !has('the OpenAPI generator from .ci/run', existsSync(GENERATOR)))(
  'answers a generated Python client',
  async () => {
    const folder = scratchFolder();
    await run('java', ['-jar', GENERATOR, 'generate', '-g', 'python', '-i', 'openapi/openapi.json', '-o', folder]);
    const python = async (env, ...args) => (await run(PYTHON, args, { env: { ...env, PYTHONPATH: folder } })).stdout;
    const example = (env, url = server.url) => python(env, 'examples/python/orchestrator.py', url, 'iphone-15-pro');
    expect(await example(ENV, await unreliableUrl())).toBe(PHONE_LOOP);
    expect(await withAgent('parsec-vdd', example)).toBe(AGENT_LOOP);
    const stdout = await python(ENV, 'test/clients/client.py', server.url, 'secret');
    expect(JSON.parse(stdout)).toEqual({
      outputId: 'python.0',
      source: 'idd-options',
      match: [1920, 1001, ['resolution'], 5],
      fleet: [1, 1],
      modes: 45,
      d3d9: 59,
      nextCursor: null,
      code: 'DXGI_ERROR_INVALID_CALL',
      conditional: [{ state: 'busy' }, 412],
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
    const base = { ...process.env, DOTNET_ROOT, HOME: root, DOTNET_CLI_TELEMETRY_OPTOUT: '1' };
    const cwd = join(root, 'examples/csharp');
    const dotnet = (args, env = {}) => run(join(DOTNET_ROOT, 'dotnet'), args, { env: { ...base, ...env }, cwd });
    const mended = join(root, 'mended.xml');

    await dotnet([join(NSWAG, 'dotnet-nswag.dll'), 'run', 'nswag.json']);
    const offline = ['--source', root, `-p:NewtonsoftJson=${join(NSWAG, 'Newtonsoft.Json.dll')}`];
    await dotnet(['build', '--disable-build-servers', '--output', 'out', ...offline]);
    const example = (env, url = server.url) =>
      dotnet(['out/example.dll', url, resolve('examples/files/vdd_settings.xml'), mended], env);
    const { stdout } = await example(ENV, await unreliableUrl());

    const { count } = await get(server, '/outputs/csharp.0/modes');
    expect(stdout.trim().split('\n')).toEqual([
      'Stored at D3D_FEATURE_LEVEL_11_0, available: True.',
      `Imported VddSettings: ${count} modes.`,
      'The phone gets 2560x1440.',
      'Set csharp.0 to 2560x1440, and stream at 2556x1179.',
      'Renewed. The host is Claimed.',
      `The list needs room for ${count}.`,
      'There is no such output.',
      'Windows has no word for PreconditionFailed.',
    ]);
    expect((await get(server, '/profiles/csharp')).labels).toEqual({ from: 'csharp' });
    expect(readFileSync(mended, 'utf8')).toMatch(/<width>2556<\/width>\s*<height>1178</);
    expect((await withAgent('csharp', example)).stdout).toContain(
      'csharp failed: No display.\ncsharp.0 is at 800x600, so',
    );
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
