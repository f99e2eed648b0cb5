/** Tells whether the hook would work here, and installs it. */

import { pickOutput } from '../../host/apply/pick-output.ts';
import { checkWish, type Wish } from '../../host/apply/plan.ts';
import { streamedOutput, switchesDisplays } from '../../host/apply/streamed-output.ts';
import { runUntil } from '../../host/systems/run-tool.ts';
import { currentSession } from '../../host/systems/systems.ts';
import { findSetting } from '../../sources/sunshine-settings.ts';
import type { Warn } from '../../sources/warnings.ts';
import { editConf } from './conf-file.ts';
import { hookJson } from './hook.ts';
import { logFile } from './log.ts';
import { withHook } from './prep-commands.ts';

type HookWish = Omit<Wish, 'client'>;

const OWN_MODE_OPTIONS = ['dd_resolution_option', 'dd_refresh_rate_option'];

/** Throws if the hook could not work, or would have to guess its output. Resolves to that output's name. */
export async function checkHook(wish: HookWish, warn: Warn): Promise<string> {
  const { system } = currentSession();
  checkWish(system, wish);
  const outputs = await system.outputs(runUntil());
  const { output, doubt } = pickOutput(system, outputs, wish);
  if (doubt) throw new Error(doubt);
  const { sunshineConf: conf = '' } = wish;
  const streamed = wish.output === undefined || wish.only ? undefined : streamedOutput(system, outputs, conf);
  if (typeof streamed === 'object' && streamed !== output && !switchesDisplays(conf)) {
    warn(`By its file Sunshine streams "${streamed.name}", not "${output.name}". Set its output_name.`);
  }
  const left = OWN_MODE_OPTIONS.filter((key) => findSetting(conf, key)?.value !== 'disabled');
  if (process.platform === 'win32' && switchesDisplays(conf) && left.length > 0) {
    warn(`Sunshine changes the mode before the hook does. Set ${left.join(' and ')} to disabled.`);
  }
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
