import { execFileSync } from 'node:child_process';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { FULL, has, onPath } from '../../../support/needs.ts';
import { startCompositor } from '../../../support/wayland.ts';
import { imported, refusal } from '../../imports.ts';

const ready = has('sway and wlr-randr', onPath('sway') && onPath('wlr-randr'));

describe.skipIf(!FULL || !ready)('a real headless sway', () => {
  let sway;
  const run = (command, ...args) => execFileSync(command, args, { env: sway.env });

  beforeAll(async () => {
    sway = await startCompositor('sway');
    run('swaymsg', 'output HEADLESS-1 mode --custom 2556x1178@119.88Hz transform 90 scale 2');
  });
  afterAll(() => sway?.stop());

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
