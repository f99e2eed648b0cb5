import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FULL, has, onPath } from '../../support/needs.ts';
import { freePort } from '../../support/postgres.ts';
import { serverForTest } from '../../support/process.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { hasXorg, standIn, xorgMachine } from '../apply/machine.ts';
import { agentOn, ask, SECRETS, sizeOf, soon, stateOf } from './fleet.ts';

const FIRST = '1920x1080@59.96';
const start = () => Promise.all([xorgMachine(), serverForTest({ env: SECRETS })]);
const claim = async (server, id, query) => (await ask(server, 'PUT', `/claims/${id}?wait=40&${query}`)).body;
const resize = async (server, id, client) =>
  (await ask(server, 'POST', `/claims/${id}/resize?wait=40&client=${client}`)).body;
const places = (x) => x.tool('xrandr').match(/\d+x\d+\+\d+\+\d+/g);

async function roundTrip(x, server) {
  const first = x.everything();
  // An odd side, which `apply --add` would round.
  const made = await claim(server, 'c', 'client=2556x1179@120');
  expect([made.outputName, sizeOf(made.display.mode), made.display.fit.score, x.shown()]).toEqual([
    'DUMMY0',
    '2556x1179',
    1,
    '2556x1179@120.00',
  ]);
  expect([sizeOf((await resize(server, 'c', '1179x2556@120')).display.mode), x.shown()]).toEqual([
    '1179x2556',
    '1179x2556@120.00',
  ]);
  await ask(server, 'DELETE', '/claims/c');
  await soon(() => expect([x.everything(), x.stateFiles()]).toEqual([first, []]));
}

test.skipIf(!hasXorg())(
  'one call gives a display in its mode, with no server or database loaded on the host',
  async () => {
    const [x, server] = await start();
    const agent = await agentOn(x, server, 'rig', ['--add'], { NODE_DEBUG: 'esm,module' });
    await roundTrip(x, server);
    expect(agent.said).toContain('node_modules/commander/');
    expect(agent.said.match(/node_modules\/(fastify|pg|kysely|@photostructure)\//)).toBeNull();
  },
);

describe.skipIf(!FULL || !hasXorg())('an agent', { timeout: 120_000 }, () => {
  test.skipIf(!has('nginx', onPath('nginx')))('works behind nginx at its defaults', async () => {
    const [[x, server], folder, port] = [await start(), scratchFolder(), await freePort()];
    const site = `server { listen 127.0.0.1:${port}; location / { proxy_pass ${server.url}; } }`;
    writeFileSync(
      join(folder, 'conf'),
      `daemon off; master_process off; pid pid; events {} http { access_log off; ${site} }`,
    );
    const nginx = spawn('nginx', ['-p', folder, '-c', 'conf', '-e', 'log'], { stdio: 'ignore' });
    const exited = once(nginx, 'exit');
    onTestFinished(() => nginx.kill() && exited);
    const proxy = { url: `http://127.0.0.1:${port}` };
    await agentOn(x, proxy, 'rig', ['--add']);
    await roundTrip(x, proxy);
  });

  test("reports its limits, and never a stream's mode", async () => {
    const [x, server] = await start();
    const agent = await agentOn(x, server, 'rig', ['--add', '--max-width', '2000', '--every', '1']);
    const before = await ask(server, 'GET', '/outputs/rig.0');
    expect(before.body).toMatchObject({ createsModes: true, maxWidth: 2000 });
    const captured = await x.cli(['capture']);
    expect(sizeOf((await claim(server, 'c', 'client=2400x1200@90')).display.mode)).toBe('2000x1000');
    expect(await x.cli(['capture'])).toEqual(captured);

    await agent.stop();
    await agentOn(x, server, 'rig', ['--add', '--max-width', '2000']);
    expect((await ask(server, 'GET', '/outputs/rig.0')).body).toEqual(before.body);
  });

  test('that no longer has --add creates no modes', async () => {
    const [x, server] = await start();
    await (await agentOn(x, server, 'rig', ['--add'])).stop();
    await agentOn(x, server, 'rig');
    expect((await claim(server, 'c', 'client=2400x1200@90')).created).toBeUndefined();
  });

  test("sets the best other mode where the claim's is refused, and reports that", async () => {
    const [x, server] = await start();
    await agentOn(x, server, 'rig', ['--add'], standIn('case "$*" in *--addmode*) exit 1;; esac'));
    const { mode, display } = await claim(server, 'c', 'client=1270x794@60');
    expect([sizeOf(mode), sizeOf(display.mode), x.shown()]).toEqual(['1270x794', '1280x800', '1280x800@59.81']);
  });

  test("keeps to the claim's limits in that other mode", async () => {
    const [x, server] = await start();
    await agentOn(x, server, 'rig', ['--add'], standIn('case "$*" in *--addmode*) exit 1;; esac'));
    const { limits, display } = await claim(server, 'c', 'client=2560x1440@60&maxWidth=1100&maxHeight=700&align=8');
    expect([limits, sizeOf(display.mode)]).toEqual([{ maxWidth: 1100, maxHeight: 700, align: 8 }, '1024x576']);
  });

  test('ends no stream for reads that fail for a while', async () => {
    const [[x, server], mark] = [await start(), join(scratchFolder(), 'failing')];
    await agentOn(x, server, 'rig', ['--every', '1'], standIn(`[ -f ${mark} ] && echo >>${mark} && exit 1`));
    await claim(server, 'c', 'client=1280x800@60');
    writeFileSync(mark, '');
    await soon(() => expect(readFileSync(mark).length).toBeGreaterThan(8));
    expect((await ask(server, 'GET', '/claims/c')).body.display).toMatchObject({ mode: { width: 1280 } });
  });

  test('restores when its host is deleted', async () => {
    const [x, server] = await start();
    await agentOn(x, server, 'rig', ['--every', '600']);
    await claim(server, 'c', 'client=1280x800@60');
    await ask(server, 'DELETE', '/profiles/rig');
    await soon(() => expect(x.shown()).toBe(FIRST));
  });

  test('whose tool fails tells the waiting caller, and the next claim goes to another host', async () => {
    const [[bad, server], good] = [await start(), await xorgMachine()];
    await agentOn(
      bad,
      server,
      'bad',
      ['--add', '--every', '1'],
      standIn('case "$*" in *--mode*) echo "crtc 0 failed" >&2; exit 1;; esac'),
    );
    await agentOn(good, server, 'good');
    expect(await claim(server, 'a', 'client=1270x794@60')).toMatchObject({
      profileId: 'bad',
      display: { error: expect.stringContaining('crtc 0 failed') },
    });
    await ask(server, 'DELETE', '/claims/a');
    expect(await claim(server, 'b', 'client=1270x794@60')).toMatchObject({
      profileId: 'good',
      display: { mode: { width: 1280 } },
    });
    expect([await stateOf(server, 'bad'), bad.shown()]).toEqual(['silent', FIRST]);
  });

  test('puts the mode back that a game has changed, and in the end the first one', async () => {
    const [x, server] = await start();
    await agentOn(x, server, 'rig', ['--every', '1']);
    await claim(server, 'c', 'client=1280x800@60');
    x.tool('xrandr', '--output', 'DUMMY0', '--mode', '640x480');
    await soon(() => expect(x.shown()).toBe('1280x800@59.81'));
    await ask(server, 'DELETE', '/claims/c');
    await soon(() => expect(x.shown()).toBe(FIRST));
  });

  test('leaves few modes behind while a window is resized', async () => {
    const [x, server] = await start();
    await agentOn(x, server, 'rig', ['--add']);
    await claim(server, 'c', 'client=1000x700@60');
    for (let width = 1001; width < 1010; width++) await resize(server, 'c', `${width}x700@60`);
    expect([x.shown(), x.tool('xrandr').match(/modematch/g).length]).toEqual(['1009x700@60.00', 4]);
  });

  test('is silent once it has stopped, leaves a living claim its mode, and restores at its next start', async () => {
    const [x, server] = await start();
    const agent = await agentOn(x, server, 'rig');
    await claim(server, 'c', 'client=1280x800@60');
    expect([await agent.stop(), await stateOf(server, 'rig'), x.shown()]).toEqual([0, 'silent', '1280x800@59.81']);
    await ask(server, 'DELETE', '/claims/c');
    await agentOn(x, server, 'rig');
    await soon(() => expect(x.shown()).toBe(FIRST));
  });

  test('leaves the display alone while the server is away', async () => {
    const [x, server] = await start();
    const agent = await agentOn(x, server, 'rig');
    await claim(server, 'c', 'client=1280x800@60');
    await server.stop();
    await soon(() => expect(agent.said).toMatch(/claim cannot be read.*did not answer/));
    expect([await agent.stop(), x.shown()]).toEqual([0, '1280x800@59.81']);
  });

  test.each([[[]], [['--only']]])(
    "shares an X server with another, and one stream's end leaves the other's mode, with %j",
    async (flags) => {
      const [x, server] = await start();
      await agentOn(x, server, 'left', ['--add', '--output', 'DUMMY0', ...flags]);
      await agentOn(x, server, 'right', ['--add', '--output', 'DUMMY1', ...flags]);
      expect((await ask(server, 'GET', '/outputs')).body.items.map(({ name }) => name)).toEqual(['DUMMY0', 'DUMMY1']);
      await claim(server, 'l', 'label=host=left&client=1600x700@60');
      await claim(server, 'r', 'label=host=right&client=1000x900@90');
      await resize(server, 'l', '2400x1080@60');
      expect(places(x)).toEqual(['2400x1080+0+0', '1000x900+2400+0']);
      await ask(server, 'DELETE', '/claims/l');
      await soon(() => expect(places(x)).toEqual(['1920x1080+0+0', '1000x900+2400+0']));
      await ask(server, 'DELETE', '/claims/r');
      await soon(() => expect([places(x), x.stateFiles()]).toEqual([['1920x1080+0+0'], []]));
    },
  );
});
