/** Stand-ins for xrandr that misbehave, in front of a real X server. */
import { describe, expect, test } from 'vitest';
import { FULL } from '../../support/needs.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { hasXorg, standIn, sunshine, xorgMachine } from './machine.ts';

const FIRST = '1920x1080@59.96';
const HANG = "trap '' TERM; exec sleep 20";
const onSetting = (script) => `case "$*" in *--mode*) ${script};; esac`;
const firstTime = (script) => `mkdir "$0.ran" 2>/dev/null && { ${script}; }`;
const LIE = 'exec $real --output DUMMY0 --mode 640x350';

describe.skipIf(!FULL || !hasXorg())('as a hook, apply exits with 0 within 10 seconds', () => {
  // For a client of 1280x800@60, the next best mode is 1680x1050.
  test.each([
    ['is missing', undefined, FIRST, /xrandr is not on the PATH/],
    ['hangs', HANG, FIRST, /xrandr did not answer/],
    [
      'hangs on setting',
      onSetting(HANG),
      FIRST,
      /did not answer.*No mode came in time.* If it comes late, run modematch restore/s,
    ],
    ['sets the mode and hangs', onSetting(`$real "$@"; ${HANG}`), '1280x800@59.81', /^$/],
    [
      'hangs from its first setting on',
      `[ -d "$0.ran" ] && { ${HANG}; }\n${onSetting(firstTime(HANG))}`,
      FIRST,
      /^(?!.*No mode was set).*The state of DUMMY0 is unknown. Run modematch restore/s,
    ],
    [
      'sets the mode, and hangs from then on',
      `[ -d "$0.ran" ] && { ${HANG}; }\n${onSetting(firstTime(`$real "$@"; ${HANG}`))}`,
      '1280x800@59.81',
      /^(?!.*No mode was set).*The state of DUMMY0 is unknown/s,
    ],
    ['fails', onSetting('echo "Configure crtc 0 failed" >&2; exit 1'), FIRST, /crtc 0 failed.*DUMMY0 is back/s],
    ['leaves a daemon with its output open', 'sleep 5 &', '1280x800@59.81', /^$/],
    ['prints nonsense', 'echo nonsense; exit', FIRST, /No output is switched on/],
    ['sets another mode once', onSetting(firstTime(LIE)), '1680x1050@59.95', /in 640x350@85.08 instead/],
    [
      'sets another mode than any but the first',
      `case "$*" in *$FIRST_ID) ;; *--mode*) ${LIE};; esac`,
      FIRST,
      /instead.*DUMMY0 is back/s,
    ],
    [
      'does so slowly',
      `${onSetting('sleep 2.6')}\ncase "$*" in *$FIRST_ID) ;; *--mode*) ${LIE};; esac`,
      FIRST,
      /instead.*DUMMY0 is back/s,
    ],
    [
      'switches the output off',
      `case "$*" in *$FIRST_ID) ;; *--mode*) $real --output DUMMY0 --off; exit 1;; esac`,
      FIRST,
      /DUMMY0 is back/,
    ],
  ])('with a tool that %s', async (_, script, shown, stderr) => {
    const x = await xorgMachine();
    const [, FIRST_ID] = /\((0x\w+)\).*\*current/.exec(x.everything());
    const tool = script ? standIn(script) : { PATH: scratchFolder() };
    const startedAt = performance.now();
    const run = await x.cli(['apply'], { ...sunshine(1280, 800, 60), ...tool, FIRST_ID });
    expect(performance.now() - startedAt).toBeLessThan(10_000);
    expect(run).toMatchObject({ code: 0, stderr: expect.stringMatching(stderr) });
    expect(x.shown()).toBe(shown);
  });

  test('but with --client, a failure exits with 1', async () => {
    const x = await xorgMachine();
    const env = { ...sunshine(1280, 800, 60), ...standIn(onSetting('exit 1')) };
    expect((await x.cli(['apply', '--client', '1280x800@60'], env)).code).toBe(1);
    expect(x.shown()).toBe(FIRST);
  });
});
