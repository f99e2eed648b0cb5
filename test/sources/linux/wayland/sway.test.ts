import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { FULL, has, onPath } from '../../../support/needs.ts';
import { imported, refusal } from '../../imports.ts';

const NOBODY = 65_534;
const ready = has('sway and wlr-randr', onPath('sway') && onPath('wlr-randr'));

describe.skipIf(!FULL || !ready)('a real headless sway', () => {
  let folder, sway, options;
  const run = (command, ...args) => execFileSync(command, args, options);

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'modematch-sway-'));
    // sway runs only for an ordinary user.
    const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
    if (user.uid) chownSync(folder, NOBODY, NOBODY);
    const env = { PATH: process.env.PATH, XDG_RUNTIME_DIR: folder, WLR_BACKENDS: 'headless', WLR_RENDERER: 'pixman' };
    sway = spawn('sway', ['--config', '/dev/null'], { ...user, cwd: folder, env, stdio: 'ignore' });
    await vi.waitFor(
      () => {
        const named = (start) =>
          join(
            folder,
            readdirSync(folder)
              .sort()
              .find((name) => name.startsWith(start)),
          );
        options = {
          ...user,
          cwd: folder,
          env: { ...env, SWAYSOCK: named('sway-ipc'), WAYLAND_DISPLAY: named('wayland-') },
        };
        run('swaymsg', 'output HEADLESS-1 mode --custom 2556x1178@119.88Hz transform 90 scale 2');
      },
      { timeout: 20_000 },
    );
  });

  afterAll(async () => {
    if (sway.kill()) await once(sway, 'exit');
    rmSync(folder, { recursive: true });
  });

  test.each([
    ['swaymsg', '--pretty', '-t', 'get_outputs'],
    ['swaymsg', '--raw', '-t', 'get_outputs'],
  ])('has its custom mode, turned, in what %s %s prints', (...command) => {
    const mode = '1178x2556@2997/25';
    expect(imported(run(...command))).toMatchObject({ source: command[0], modes: [mode], desktop: mode, warnings: [] });
  });

  test('has that mode in what wlr-randr prints or, if an old wlroots gives it none, is pointed to swaymsg', () => {
    const listing = run('wlr-randr');
    if (listing.includes(' 0x0 px')) expect(refusal(listing).detail).toContain('swaymsg -t get_outputs');
    else expect(imported(listing)).toMatchObject({ source: 'wlr-randr', desktop: '1178x2556@2997/25' });
  });
});
