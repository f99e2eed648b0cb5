/** `modematch capture --every`, on a real X server and against a real service. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { destinationOf } from '../../../src/host/agent/destination.ts';
import { Presence } from '../../../src/host/agent/presence.ts';
import { FULL } from '../../support/needs.ts';
import { serverForTest } from '../../support/process.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { hasXorg, xorgMachine } from '../apply/machine.ts';
import { ask, SECRETS, sizeOf, soon, startOn, stateOf, tokenOf } from './fleet.ts';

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
      new Presence(destination, 0.5, { capture, onStored() {}, onTrouble() {} }).run();
    });
    expect(calls.join(' ')).toBe(`import import heartbeat ${'heartbeat import '.repeat(3)}heartbeat`);
  },
);

test.skipIf(!FULL)('a slow heartbeat undoes no silence', async () => {
  /** In the order in which they act. The first that lives is held until the silence has been asked for. */
  const ttls = [];
  let release;
  const server = createServer(async (request, response) => {
    const ttl = /ttl=(\d+)/.exec(request.url)?.[1];
    if (ttl === undefined) return response.end('{"profile":{"id":"rig"}}');
    if (!release) {
      await new Promise((resolve) => {
        release = resolve;
      });
    }
    ttls.push(ttl);
    response.writeHead(204).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const stop = new AbortController();
  const destination = { ...destinationOf(`http://127.0.0.1:${server.address().port}`, 'rig'), signal: stop.signal };
  const presence = new Presence(destination, 600, {
    capture: async () => ({ id: 'rig', adapters: [] }),
    onStored() {},
    onTrouble() {},
  });
  const running = presence.run();
  await soon(() => expect(release).toBeDefined());
  await presence.fallSilent(60_000);
  release();
  await soon(() => expect(ttls).toEqual(['0', '1801', '0']));
  stop.abort();
  await running;
});

describe.skipIf(!FULL || !hasXorg())('capture --every', () => {
  test("with a host's token keeps it alive and current, through a restart, until it is killed", async () => {
    const [x, env] = [await xorgMachine(), { ...SECRETS, DATABASE_URL: join(scratchFolder(), 'registry.db') }];
    const server = await serverForTest({ env });
    const read = async (path) => (await fetch(server.url + path)).json();
    const state = () => stateOf(server, 'rig');
    const agent = startOn(x, server, 'rig', ['capture', '--every', '1']);
    // On a busy machine the command may give up on a reply, and store again. So only the server's state is certain.
    await soon(() => expect(agent.said).toMatch(/^(Created|Replaced) /m));

    async function expectStored(mode) {
      x.tool('xrandr', '--output', 'DUMMY0', '--mode', mode);
      await soon(async () => expect(sizeOf((await read('/outputs/rig.0')).desktopMode)).toBe(mode));
    }

    // More than one heartbeat lasts for. An unchanged profile is not stored again.
    async function heartbeats() {
      const metrics = await (await fetch(`${server.url}/metrics`)).text();
      return Number(/_count{.*heartbeat"} (\d+)/.exec(metrics)?.[1] ?? 0);
    }
    const [{ revision }, before] = [await read('/readyz'), await heartbeats()];
    await soon(async () => expect([(await heartbeats()) > before + 5, await state()]).toEqual([true, 'free']));
    expect(await read('/readyz')).toMatchObject({ revision });

    await expectStored('1024x768');

    await server.stop();
    await soon(() => expect(agent.said).toMatch(/did not answer.*Trying again\.\n$/));
    await serverForTest({ env: { ...env, PORT: new URL(server.url).port } });
    await soon(() => expect(agent.said).toMatch(/All works again\.\n$/));

    expect((await ask(server, 'DELETE', '/profiles/rig')).status).toBe(204);
    await soon(async () => expect(await state()).toBe('free'));

    // Its log loses its reader.
    agent.child.stdout.destroy();
    for (const mode of ['1280x960', '800x600']) await expectStored(mode);

    await agent.stop('SIGKILL');
    await soon(async () => expect(await state()).toBe('silent'));
  }, 240_000);

  test('ends its heartbeat at a clean stop', async () => {
    const [x, server] = [await xorgMachine(), await serverForTest({ env: SECRETS })];
    const capture = startOn(x, server, 'rig', ['capture', '--every', '30']);
    await soon(async () => expect(await stateOf(server, 'rig')).toBe('free'));
    expect([await capture.stop('SIGINT'), await stateOf(server, 'rig')]).toEqual([0, 'silent']);
  });

  test("with another host's token exits with 1", async () => {
    const [x, server] = [await xorgMachine(), await serverForTest({ env: SECRETS })];
    const args = ['capture', '--id', 'rig', '--url', server.url, '--every', '1'];
    expect(await x.cli(args, { MODEMATCH_TOKEN: tokenOf('other') })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/answered 40[13].*Set MODEMATCH_TOKEN/),
    });
  });
});
