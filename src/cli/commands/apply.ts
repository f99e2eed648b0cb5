import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { apply, dryRun } from '../../host/apply/apply.ts';
import { whileLocked } from '../../host/apply/lock.ts';
import { runUntil } from '../../host/systems/run-tool.ts';
import { currentSession } from '../../host/systems/systems.ts';
import { messageOf } from '../../problems.ts';
import { DEFAULT_ALIGN } from '../../streaming/advice/advice.ts';
import { screenOf } from '../../streaming/clients.ts';
import { addDisplayFlags, appliedText, type DisplayFlags, displayWishOf } from '../display-flags.ts';
import { editConf, readConf, usualConfFile } from '../sunshine/conf-file.ts';
import { actAsHook, hookLine, sunshineClient } from '../sunshine/hook.ts';
import { checkHook, installHook } from '../sunshine/install.ts';
import { withoutHook } from '../sunshine/prep-commands.ts';
import { printJson, say, warn } from '../terminal.ts';

interface Flags extends DisplayFlags {
  readonly client?: string;
  readonly sunshineConf?: string;
  readonly dryRun?: boolean;
  readonly json?: boolean;
  readonly printHook?: boolean;
  readonly installHook?: string | true;
  readonly removeHook?: string | true;
}

/** Those that the hook passes on. */
function flagsOf(command: Command, values: Flags): string[] {
  return command.options.flatMap((option) => {
    const value = values[option.attributeName() as keyof Flags];
    if (value === undefined || option.long?.endsWith('-hook')) return [];
    return [`${option.long}`, ...(value === true ? [] : [`${value}`])];
  });
}

async function run(flags: Flags, command: Command): Promise<void> {
  const named = [flags.installHook, flags.removeHook, flags.sunshineConf].find((each) => typeof each === 'string');
  const file = resolve(named ?? usualConfFile());
  if (flags.removeHook) return say(editConf(file, withoutHook, flags.dryRun));

  const given = flags.client === undefined ? undefined : screenOf(flags.client);
  const needsConf = flags.output === undefined || flags.installHook || flags.printHook;
  const conf = needsConf ? readConf(file) : undefined;
  if (needsConf && flags.sunshineConf && conf === undefined)
    throw new Error(`There is no ${file}. Check --sunshine-conf.`);
  const wish = { ...displayWishOf(flags), sunshineConf: flags.installHook ? (conf ?? '') : conf };
  // The hook finds only the usual file by itself.
  const forHook = { ...flags, sunshineConf: file === usualConfFile() || flags.output !== undefined ? undefined : file };
  if (flags.installHook) {
    const hookFlags = flagsOf(command, { ...forHook, dryRun: undefined });
    return say(...(await installHook(file, hookFlags, wish, flags.dryRun === true, warn)));
  }
  if (flags.printHook) {
    if (given) warn('With --client every stream gets that mode, and a failure aborts its launch. Leave it out.');
    if (flags.dryRun) warn('With --dry-run the hook changes nothing. Leave it out.');
    await checkHook(wish, warn).catch((error) => warn(messageOf(error)));
    return console.log(hookLine(flagsOf(command, forHook)));
  }

  const forClient = { ...wish, client: given ?? sunshineClient() };
  if (!given && process.env.SUNSHINE_CLIENT_HDR === 'true')
    warn('The client asks for HDR, which modematch does not switch.');
  const session = currentSession();
  const result = await (flags.dryRun
    ? dryRun(session.system, runUntil(), forClient, warn)
    : whileLocked(session, (display) => apply(display, forClient, warn)));
  if (flags.json) printJson(result);
  else say(appliedText(result, flags.dryRun));
}

export function define(command: Command): void {
  actAsHook(command);
  command
    .option(
      '--client <client>',
      "a device such as steam-deck-oled, or 2556x1179@120 (default: from Sunshine's variables)",
    )
    .option(
      '--output <name>',
      'an output, by name or number from 0 (default: the one that Sunshine streams, or the primary one)',
    );
  addDisplayFlags(command)
    .option('--align <pixels>', `sides must be multiples of this (default: ${DEFAULT_ALIGN})`)
    .option(
      '--sunshine-conf <file>',
      "the file that tells which output Sunshine streams (default: Sunshine's usual one)",
    )
    .option('--dry-run', 'tell what would be done, and change nothing')
    .option('--json', 'print { output, before, mode, fit, added, switchedOff }')
    .addOption(
      new Option('--install-hook [file]', 'make Sunshine run apply with the other flags, and restore').conflicts([
        'client',
        'printHook',
        'removeHook',
      ]),
    )
    .addOption(new Option('--remove-hook [file]', 'take that out of sunshine.conf again').conflicts('printHook'))
    .option('--print-hook', 'print the line that --install-hook would add')
    .action(run);
}
