/** Tells whether the hook would work here, and installs it. */

import { pickOutput } from '../../host/apply/pick-output.ts';
import { ADD_DOES_NOTHING, checkWish, makesModes, planFor, type Wish } from '../../host/apply/plan.ts';
import { setting, streamedOutput, switchesDisplays } from '../../host/apply/streamed-output.ts';
import { runUntil } from '../../host/systems/run-tool.ts';
import { currentSession } from '../../host/systems/systems.ts';
import { unheard, type Warn } from '../../sources/warnings.ts';
import { editConf } from './conf-file.ts';
import { hookJson } from './hook.ts';
import { logFile } from './log.ts';
import { withHook } from './prep-commands.ts';

type HookWish = Omit<Wish, 'client'>;

const OWN_MODE_OPTIONS = ['dd_resolution_option', 'dd_refresh_rate_option'];

/** Throws if the hook could not work, or would have to guess its output. Resolves to words for that output. */
export async function checkHook(wish: HookWish, warn: Warn): Promise<string> {
  const [{ system }, run, conf] = [currentSession(), runUntil(), wish.sunshineConf ?? ''];
  checkWish(system, wish);
  const outputs = await system.outputs(run);
  const { output, doubt } = pickOutput(system, outputs, wish);
  if (doubt) throw new Error(doubt);
  await planFor(system, run, output, { ...wish, client: {} }, unheard);
  if (wish.add && !(await makesModes(system, run, output, warn))) warn(ADD_DOES_NOTHING);

  const streamed = streamedOutput(system, outputs, conf);
  if (switchesDisplays(conf)) {
    const left = OWN_MODE_OPTIONS.filter((key) => setting(conf, key) !== 'disabled');
    if (left.length > 0) warn(`Sunshine changes the mode before the hook does. Set ${left.join(' and ')} to disabled.`);
    if (wish.output !== undefined) return output.name;
    if (streamed) return 'the display that Sunshine streams';
    throw new Error(
      "Only Sunshine knows its output_name's display. Give --output, or set dd_configuration_option to ensure_primary.",
    );
  }
  const name = typeof streamed === 'object' ? streamed.name : streamed;
  if (name === undefined || name === output.name || wish.output === undefined) return output.name;
  const mismatch = `By its file Sunshine streams "${name}", not "${output.name}". Set its output_name.`;
  if (!wish.only) warn(mismatch);
  else if (setting(conf, 'output_name') !== '')
    throw new Error(`${mismatch} --only would switch the streamed display off.`);
  return output.name;
}

/** Returns the lines to print. */
export async function installHook(
  file: string,
  flags: readonly string[],
  wish: HookWish,
  isDry: boolean,
  warn: Warn,
): Promise<string[]> {
  if (file.includes('/.var/app/')) {
    throw new Error('Sunshine in Flatpak cannot start this hook. docs/sunshine.md has the one to put in by hand.');
  }
  const output = await checkHook(wish, warn);
  const hook = Buffer.from(hookJson(flags)).toString('latin1');
  return [
    editConf(file, (text) => withHook(text, hook), isDry),
    `The hook sets the mode of ${output}, and logs to ${logFile()}.`,
    'If Node.js or modematch moves, install it again: until then Sunshine can launch nothing.',
  ];
}
