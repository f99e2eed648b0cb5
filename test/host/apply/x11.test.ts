import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { call } from '../../support/http.ts';
import { FULL } from '../../support/needs.ts';
import { serverForTest } from '../../support/process.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { hasXorg, standIn, sunshine, xorgMachine } from './machine.ts';

const CLEAN = { code: 0, stderr: '' };
const [DECK, PHONE] = [sunshine(1280, 800, 60), sunshine(2556, 1179, 120)];

describe.skipIf(!hasXorg())("on Xorg's dummy driver", () => {
  test('each client gets its best mode, and one restore leaves the display as it first was', async () => {
    const x = await xorgMachine();
    const first = x.everything();
    expect(await x.cli(['apply'], DECK)).toMatchObject(CLEAN);
    expect(x.shown()).toBe('1280x800@59.81');
    const stderr = 'modematch: warning: No listed mode fits well. --add would make 2556x1178@120.\n';
    expect(await x.cli(['apply'], PHONE)).toMatchObject({ code: 0, stderr });
    expect(x.shown()).toBe('1920x1080@59.96');

    expect(JSON.parse((await x.cli(['apply', '--add', '--json'], PHONE)).stdout)).toEqual({
      output: 'DUMMY0',
      before: { width: 1920, height: 1080, refreshRate: expect.anything() },
      mode: { width: 2556, height: 1178, refreshRate: expect.anything() },
      fit: expect.objectContaining({ score: 1 }),
      added: true,
    });
    expect(x.shown()).toBe('2556x1178@120.00');

    expect(await x.cli(['restore'], PHONE)).toEqual({ ...CLEAN, stdout: 'DUMMY0 is back in 1920x1080@59.963.\n' });
    expect([x.everything(), x.stateFiles()]).toEqual([first, []]);
  });

  test('a dry run tells the pick, changes nothing, and loads no server, database or schema', async () => {
    const x = await xorgMachine();
    const first = x.everything();
    const { stdout, stderr } = await x.cli(['apply', '--client', 'iphone-15-pro', '--add', '--dry-run'], {
      NODE_DEBUG: 'esm',
    });
    expect(stdout).toBe('DUMMY0 would go from 1920x1080@59.963 to 2556x1178@120, a new mode. Score: 1.000.\n');
    expect([x.everything(), x.stateFiles()]).toEqual([first, []]);
    const packages = new Set(stderr.match(/(?<=Storing \S*node_modules\/)[^/]+/g));
    expect(packages).toEqual(new Set(['commander', 'fastest-levenshtein']));
  });
});

describe.skipIf(!FULL || !hasXorg())("on Xorg's dummy driver", () => {
  test('another output stays as it is, and one restore sets both back', async () => {
    const x = await xorgMachine();
    x.tool('xrandr', '--addmode', 'DUMMY1', '1280x720');
    x.tool('xrandr', '--output', 'DUMMY1', '--mode', '1280x720', '--pos', '3000x0');
    const first = x.everything();
    const places = () => x.tool('xrandr').match(/\d+x\d+\+\d+\+\d+/g);
    await x.cli(['apply', '--add'], PHONE);
    expect(places()).toEqual(['2556x1178+0+0', '1280x720+3000+0']);
    expect(await x.cli(['apply', '--add', '--output', 'DUMMY1'], PHONE)).toMatchObject(CLEAN);
    expect(places()).toEqual(['2556x1178+0+0', '2556x1178+3000+0']);
    expect(await x.cli(['restore'])).toMatchObject(CLEAN);
    expect(x.everything()).toBe(first);
  });

  test('the mode that the service promises on an output that creates modes is the one that apply --add sets', async () => {
    const [x, server] = [await xorgMachine(), await serverForTest()];
    await x.cli(['capture', '--id', 'x', '--url', server.url]);
    await call(server, 'PATCH', '/outputs/x.0', { createsModes: true, maxWidth: 2560 });
    const size = fc.oneof(
      fc.constantFrom([1920, 1080], [1280, 800], [3840, 2160], [1024, 768]),
      fc.tuple(fc.integer({ min: 600, max: 3200 }), fc.integer({ min: 400, max: 2000 })),
    );
    const clients = fc.sample(fc.tuple(size, fc.constantFrom(20, 30, 59.94, 60, 90, 120)), { seed: 30, numRuns: 20 });
    const made = new Set();
    for (const client of clients.map(([[width, height], hz]) => `${width}x${height}@${hz}`)) {
      const { mode, created = false } = (await call(server, 'PUT', `/claims/c?client=${client}&align=2`)).body;
      const applied = await x.cli(['apply', '--add', '--json', '--max-width', '2560', '--client', client]);
      const [shownSize, shownHz] = x.shown().split('@');
      expect([client, shownSize, JSON.parse(applied.stdout).added]).toEqual([
        client,
        `${mode.width}x${mode.height}`,
        created,
      ]);
      expect(Number(shownHz)).toBeCloseTo(mode.refreshRate.numerator / mode.refreshRate.denominator, 1);
      made.add(created);
      await Promise.all([x.cli(['restore']), call(server, 'DELETE', '/claims/c')]);
    }
    expect(made.size).toBe(2);
  }, 180_000);

  test('a mode that the driver refuses gives way to the best listed one, and is removed', async () => {
    const x = await xorgMachine();
    const first = x.everything();
    expect(await x.cli(['apply', '--client', '16000x9000@24', '--add'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('stays in 1920x1080'),
      stderr: expect.stringMatching(/warning: "DUMMY0" did not take 16000x9000@24\. xrandr failed: X Error/),
    });
    expect(await x.cli(['restore'])).toMatchObject(CLEAN);
    expect(x.everything()).toBe(first);
  });

  test('two runs at once leave the first state saved', async () => {
    const x = await xorgMachine();
    const first = x.everything();
    // So slow that, without turns, both would start from the first mode.
    const slow = standIn('case "$*" in *--mode*) sleep 0.3;; esac');
    const runs = await Promise.all([
      x.cli(['apply'], { ...DECK, ...slow }),
      x.cli(['apply', '--add'], { ...PHONE, ...slow }),
    ]);
    expect(runs).toMatchObject([CLEAN, CLEAN]);
    expect(runs.filter(({ stdout }) => stdout.includes('went from 1920x1080'))).toHaveLength(1);
    expect(await x.cli(['restore'])).toMatchObject(CLEAN);
    expect(x.everything()).toBe(first);
  });

  test('restore waits for an apply that has not yet saved', async () => {
    const x = await xorgMachine();
    const [first, mark] = [x.everything(), join(scratchFolder(), 'listing')];
    const applying = x.cli(['apply'], { ...DECK, ...standIn(`mkdir ${mark} 2>/dev/null && sleep 1.5`) });
    await vi.waitUntil(() => existsSync(mark), 10_000);
    expect([await x.cli(['restore']), await applying]).toMatchObject([CLEAN, CLEAN]);
    expect(x.everything()).toBe(first);
  });

  test("the user's own modeline comes back, not a listed one of the same size and rate", async () => {
    const x = await xorgMachine();
    x.tool('xrandr', ...'--newmode mine 173 1920 2040 2248 2576 1080 1083 1088 1120 +hsync +vsync'.split(' '));
    x.tool('xrandr', '--addmode', 'DUMMY0', 'mine');
    x.tool('xrandr', '--output', 'DUMMY0', '--mode', 'mine');
    const first = x.everything();
    await x.cli(['apply'], DECK);
    await x.cli(['restore']);
    expect(x.everything()).toBe(first);
  });

  test.each([
    ['between saving and setting', '*--newmode*) kill -9 $PPID; exit', '1920x1080@59.96'],
    ['while it makes a mode', '*--addmode*) kill -9 $PPID; exit', '1920x1080@59.96'],
    ['after setting', '*--mode*) $real "$@"; kill -9 $PPID; exit', '2556x1178@120.00'],
  ])('restore works after apply was killed %s', async (_, killing, left) => {
    const x = await xorgMachine();
    const first = x.everything();
    const { code } = await x.cli(['apply', '--add'], { ...PHONE, ...standIn(`case "$*" in ${killing};; esac`) });
    expect([code, x.shown(), x.stateFiles().length]).toEqual(['SIGKILL', left, 1]);
    expect(await x.cli(['restore'])).toMatchObject(CLEAN);
    expect([x.everything(), x.stateFiles()]).toEqual([first, []]);
  });

  test('a state file of 0.2.0 restores', async () => {
    const x = await xorgMachine();
    const first = x.everything();
    await x.cli(['apply', '--add'], PHONE);
    const mode = (width, height, numerator, denominator) => ({
      width,
      height,
      refreshRate: { numerator, denominator },
      interlaced: false,
    });
    const [before, applied] = [{ ...mode(1920, 1080, 540625, 9016), id: '0x5e' }, mode(2556, 1178, 98612750, 821773)];
    writeFileSync(
      x.stateFiles()[0],
      JSON.stringify([{ output: 'DUMMY0', before, isCustom: false, added: [mode(2556, 1178, 120, 1)], applied }]),
    );
    expect(await x.cli(['restore'])).toEqual({ ...CLEAN, stdout: 'DUMMY0 is back in 1920x1080@59.963.\n' });
    expect([x.everything(), x.stateFiles()]).toEqual([first, []]);
  });

  test('an output with nothing plugged in is forced on beside the others, which make way for a wider mode', async () => {
    const x = await xorgMachine();
    const places = () => x.tool('xrandr').match(/\d+x\d+\+\d+\+\d+/g);
    expect((await x.cli(['apply', '--output', 'DUMMY2'], DECK)).stderr).toContain(
      '"DUMMY2" lists no mode. Give --add.',
    );
    expect(await x.cli(['apply', '--output', 'DUMMY2', '--add'], DECK)).toMatchObject(CLEAN);
    expect(places()).toEqual(['1920x1080+0+0', '1280x800+1920+0']);
    expect(await x.cli(['apply', '--output', 'DUMMY0', '--add'], PHONE)).toMatchObject(CLEAN);
    expect(places()).toEqual(['2556x1178+0+0', '1280x800+2556+0']);
    expect(await x.cli(['restore'])).toMatchObject(CLEAN);
    expect([places(), x.everything()]).toEqual([['1920x1080+0+0'], expect.not.stringContaining('modematch')]);
  });

  describe('with a monitor and a plug', () => {
    async function withPlug() {
      const x = await xorgMachine();
      const xrandr = (words) => x.tool('xrandr', ...words.split(' '));
      xrandr('--addmode DUMMY1 1280x720');
      xrandr('--output DUMMY1 --mode 1280x720 --pos 1920x0');
      // The driver lists the other modes once it is probed.
      xrandr('--query');
      return { ...x, xrandr, layout: () => xrandr('--current').match(/^\w+ connected( primary)? \d\S+/gm) };
    }
    const ON_PLUG = ['apply', '--output', 'DUMMY1', '--only'];

    test('a layout that the user has made since a failed apply is the one to go back to', async () => {
      const x = await withPlug();
      await x.cli(['apply', '--output', 'DUMMY0'], { ...DECK, ...standIn('case "$*" in *--mode*) exit 1;; esac') });
      x.xrandr('--output DUMMY1 --primary --output DUMMY0 --off');
      const own = x.layout();
      await x.cli(['apply'], DECK);
      await x.cli(['restore']);
      expect(x.layout()).toEqual(own);
    });

    test('after a crash, a monitor that was switched on by hand goes back to its saved place', async () => {
      const x = await withPlug();
      const first = x.layout();
      await x.cli(ON_PLUG, DECK);
      x.xrandr('--output DUMMY0 --auto --right-of DUMMY1');
      await x.cli(ON_PLUG, DECK);
      await x.cli(['restore']);
      expect(x.layout()).toEqual(first);
    });

    test('a plug that was off goes off again, though a game has changed its mode between two streams', async () => {
      const x = await withPlug();
      x.xrandr('--output DUMMY1 --off');
      const first = x.layout();
      await x.cli(ON_PLUG, DECK);
      x.xrandr('--output DUMMY1 --mode 640x480');
      await x.cli(ON_PLUG, DECK);
      await x.cli(['restore']);
      expect(x.layout()).toEqual(first);
    });

    test('a monitor that stays on is named', async () => {
      const { stderr } = await (await withPlug()).cli(ON_PLUG, {
        ...DECK,
        ...standIn('case "$*" in *--off*) exit 1;; esac'),
      });
      expect(stderr).toContain('"DUMMY0" did not go off');
    });
  });

  test('a damaged state gets one line and changes nothing, and as the hook exits with 0', async () => {
    const x = await xorgMachine();
    await x.cli(['apply'], DECK);
    const [file] = x.stateFiles();
    writeFileSync(file, readFileSync(file).subarray(0, 40));
    const stderr = expect.stringMatching(/^modematch: \S+ is damaged.*\n$/);
    expect(await x.cli(['restore'])).toEqual({ code: 1, stdout: '', stderr });
    expect(await x.cli(['restore'], DECK)).toEqual({ code: 0, stdout: '', stderr });
    expect(x.shown()).toBe('1280x800@59.81');
  });

  test("one X server's state is not another's", async () => {
    const one = await xorgMachine();
    const other = await xorgMachine({ XDG_STATE_HOME: one.env.XDG_STATE_HOME });
    await one.cli(['apply'], DECK);
    expect((await other.cli(['restore'])).stdout).toContain(
      `Nothing is saved for X11 ${other.env.DISPLAY}. To restore ${one.stateFiles()}`,
    );
    await one.cli(['restore']);
    expect(one.shown()).toBe('1920x1080@59.96');
  });

  test('capture prints what importing the listing gives, under any id', async () => {
    const x = await xorgMachine();
    const profile = JSON.parse((await x.cli(['capture', '--label', 'os=linux'])).stdout);
    expect([profile.id, profile.labels]).toEqual([undefined, { os: 'linux' }]);
    const [output] = profile.adapters[0].outputs;
    expect(output).toMatchObject({ name: 'DUMMY0', primary: true, desktopMode: { width: 1920, height: 1080 } });
    expect([output.id, output.modes.length]).toEqual([undefined, x.everything().match(/MHz/g).length]);
    expect((await x.cli(['capture', '--record', 'a.json'])).stderr).toMatch(/only on Windows, and this is X11/);
  });
});
