import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { expect, it, vi } from 'vitest';
import { newSqliteFile } from '../support/engines.ts';
import { call, get } from '../support/http.ts';
import { hostJson } from '../support/modes.ts';
import { FULL } from '../support/needs.ts';
import { freePort } from '../support/postgres.ts';
import { runCli, serverForTest } from '../support/process.ts';
import { scratchFolder } from '../support/scratch.ts';

it.skipIf(!FULL)(
  'keeps profiles and their ETags over a restart, and adds only the examples that are missing',
  async () => {
    const args = ['--examples', '--database', newSqliteFile()];
    const first = await serverForTest({ args });
    const stored = await call(first, 'PUT', '/profiles/gtx-1070', { ...hostJson(), name: 'mine' });
    await call(first, 'DELETE', '/profiles/parsec-vdd');
    expect(await first.stop()).toBe(0);

    const second = await serverForTest({ args });
    const read = await call(second, 'GET', '/profiles/gtx-1070');
    expect([read.body, read.headers.get('etag')]).toEqual([stored.body, stored.headers.get('etag')]);
    expect((await get(second, '/profiles/parsec-vdd')).id).toBe('parsec-vdd');
  },
);

// Windows has no signals: there a kill ends the process at once.
it.skipIf(process.platform === 'win32')(
  'answers a request that is under way at SIGTERM, then exits with 0',
  async () => {
    const server = await serverForTest();
    const put = request(`${server.url}/profiles/late`, { method: 'PUT', headers: { expect: '100-continue' } });
    await once(put, 'continue');
    const exited = server.stop();
    await vi.waitFor(() => expect(server.output.stdout).toContain('Shutting down'), { timeout: 10_000 });
    const [reply] = await once(put.end(JSON.stringify(hostJson())), 'response');
    expect([reply.statusCode, (await json(reply)).id, await exited]).toEqual([201, 'late', 0]);
  },
);

it.skipIf(process.platform === 'win32').each([
  ['nothing', ''],
  ['half a head', 'GET /healthz HTTP/1.1\r\nho'],
])('exits with 0 at SIGTERM beside a connection that has sent %s', async (_name, sent) => {
  const server = await serverForTest();
  const socket = connect(new URL(server.url).port, '127.0.0.1').on('error', () => {});
  await once(socket, 'connect');
  socket.write(sent);
  // Connections are accepted in order.
  await get(server, '/healthz');
  expect(await server.stop()).toBe(0);
});

it('takes its tokens and its keep-alive from the environment', async () => {
  const server = await serverForTest({
    env: { MODEMATCH_WRITE_TOKENS: 'one, two', MODEMATCH_READ_TOKENS: 'three', KEEP_ALIVE_TIMEOUT: '620' },
  });
  const put = async (token) =>
    (await call(server, 'PUT', '/profiles/a', hostJson(), { authorization: `Bearer ${token}` })).status;
  expect([await put('four'), await put('three'), await put('two')]).toEqual([401, 403, 201]);
  expect((await call(server, 'GET', '/healthz')).headers.get('keep-alive')).toBe('timeout=620');
});

async function failureOf(args, env = {}) {
  const { code, stdout, stderr } = await runCli(['serve', ...args], {
    env: { PORT: '0', DATABASE_URL: newSqliteFile(), ...env },
  });
  expect([code, stdout, stderr.trimEnd().split('\n').length], stderr).toEqual([1, '', 1]);
  return stderr;
}

it.skipIf(!FULL).each([
  [['--port', '70000'], {}, /70000.*from 0 to 65535/],
  [[], { LOG_LEVEL: 'loud' }, /loud.*LOG_LEVEL.*debug/],
  [[], { HOST: '' }, /HOST.*Give an address/],
  [[], { MODEMATCH_WRITE_TOKENS: 'two words' }, /^modematch: MODEMATCH_WRITE_TOKENS must be(?!.*two)/],
  [['--database', 'mysql://127.0.0.1/db'], {}, /a postgres:\/\/ URL/],
])('ends with one line for %j %j', async (args, env, line) => {
  expect(await failureOf(args, env)).toMatch(line);
});

it('ends with one line for a taken port', async () => {
  const { url } = await serverForTest();
  expect(await failureOf(['--port', new URL(url).port])).toMatch(/already in use/);
});

it('ends with one line for a file that is no database', async () => {
  const path = join(scratchFolder(), 'notes.txt');
  writeFileSync(path, 'These are notes, and far from a SQLite database.');
  expect(await failureOf(['--database', path])).toMatch(/notes\.txt.*not a database/);
});

it.skipIf(!FULL)('ends with one line, and no password, for a PostgreSQL that does not answer', async () => {
  const line = await failureOf([], {
    DATABASE_URL: `postgres://app:hunter2@127.0.0.1:${await freePort()}/db?password=hunter2`,
  });
  expect(line).toMatch(/Cannot open the database.*ECONNREFUSED/);
  expect(line).not.toContain('hunter2');
});
