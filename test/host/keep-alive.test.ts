/** `modematch capture --every`, on a real X server and against a real service. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { destinationOf } from '../../src/host/destination.ts';
import { keepAlive } from '../../src/host/keep-alive.ts';
import { FULL } from '../support/needs.ts';
import { CLI, runCli, serverForTest } from '../support/process.ts';
import { scratchFolder } from '../support/scratch.ts';
import { hasXorg, sunshine, xorgMachine } from './apply/machine.ts';

const SECRETS = {
  MODEMATCH_HOST_SECRETS: 'a-secret-that-only-this-test-knows',
  MODEMATCH_WRITE_TOKENS: 'a-write-token',
};
const WRITER = { authorization: `Bearer ${SECRETS.MODEMATCH_WRITE_TOKENS}` };
const soon = (check) => vi.waitFor(check, { timeout: 40_000, interval: 100 });
const tokenOf = async (id) => (await runCli(['token', id], { env: SECRETS })).stdout;

test.skipIf(!FULL)(
  'heartbeats go on while a changed profile cannot be stored, which is then sent until it is',
  async () => {
    const calls = [];
    const server = createServer((request, response) => {
      const isImport = request.url.includes('import');
      calls.push(isImport ? 'import' : 'heartbeat');
      const imports = calls.filter((each) => each === 'import').length;
      // The first is refused, the third never answered, and the fourth refused.
      if (!isImport) response.writeHead(204).end();
      else if (imports !== 3) response.writeHead([2, 5].includes(imports) ? 200 : 500).end('{"profile":{"id":"rig"}}');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    // The display goes back to the profile that was stored last, but the server may have the other.
    const names = ['a', 'a', 'b', 'a', 'a', 'a'];
    await new Promise((done) => {
      const capture = async () =>
        names.length > 0 ? { id: 'rig', name: names.shift(), adapters: [] } : new Promise(done);
      const destination = destinationOf(`http://127.0.0.1:${server.address().port}`, 'rig');
      keepAlive(destination, 0.5, { capture, onStored() {}, onTrouble() {} });
    });
    expect(calls.join(' ')).toBe(`import import heartbeat ${'heartbeat import '.repeat(3)}heartbeat`);
  },
);

describe.skipIf(!FULL || !hasXorg())('capture --every', () => {
  test("with a host's token keeps it alive and current, through a restart, until it is killed", async () => {
    const [x, env] = [await xorgMachine(), { ...SECRETS, DATABASE_URL: join(scratchFolder(), 'registry.db') }];
    const server = await serverForTest({ env });
    const read = async (path) => (await fetch(server.url + path)).json();
    const state = async () => (await read('/profiles')).items[0]?.state;

    const args = [CLI, 'capture', '--id', 'rig', '--url', server.url, '--every', '1'];
    const agent = spawn(process.execPath, args, { env: { ...x.env, MODEMATCH_TOKEN: await tokenOf('rig') } });
    onTestFinished(() => void agent.kill('SIGKILL'));
    let said = '';
    for (const stream of [agent.stdout, agent.stderr])
      stream.on('data', (text) => {
        said += text;
      });
    // On a busy machine the command may give up on a reply, and store again. So only the server's state is certain.
    await soon(() => expect(said).toMatch(/^(Created|Replaced) /m));

    // More than one heartbeat lasts for. An unchanged profile is not stored again.
    async function heartbeats() {
      const metrics = await (await fetch(`${server.url}/metrics`)).text();
      return Number(/_count{.*heartbeat"} (\d+)/.exec(metrics)?.[1] ?? 0);
    }
    const [{ revision }, before] = [await read('/readyz'), await heartbeats()];
    await soon(async () => expect([(await heartbeats()) > before + 5, await state()]).toEqual([true, 'free']));
    expect(await read('/readyz')).toMatchObject({ revision });

    await x.cli(['apply', '--add'], sunshine(2556, 1179, 120));
    await soon(async () => expect((await read('/outputs/rig.0')).desktopMode).toMatchObject({ width: 2556 }));

    await server.stop();
    await soon(() => expect(said).toMatch(/did not answer.*Trying again every 1 s\.\n$/));
    await serverForTest({ env: { ...env, PORT: new URL(server.url).port } });
    await soon(() => expect(said).toMatch(/All works again\.\n$/));

    expect((await fetch(`${server.url}/profiles/rig`, { method: 'DELETE', headers: WRITER })).status).toBe(204);
    await soon(async () => expect(await state()).toBe('free'));
    await x.cli(['restore']);

    // Its log loses its reader.
    agent.stdout.destroy();
    for (const width of [1280, 800]) {
      await x.cli(['apply'], sunshine(width, (width * 3) / 4, 60));
      await soon(async () => expect((await read('/outputs/rig.0')).desktopMode).toMatchObject({ width }));
    }

    agent.kill('SIGKILL');
    await soon(async () => expect(await state()).toBe('silent'));
  }, 240_000);

  test("with another host's token exits with 1", async () => {
    const [x, server] = [await xorgMachine(), await serverForTest({ env: SECRETS })];
    const args = ['capture', '--id', 'rig', '--url', server.url, '--every', '1'];
    expect(await x.cli(args, { MODEMATCH_TOKEN: await tokenOf('other') })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/answered 40[13].*Set MODEMATCH_TOKEN/),
    });
  });
});
