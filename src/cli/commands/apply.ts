import type { Command } from 'commander';
import { type Applied, apply, dryRun } from '../../host/apply/apply.ts';
import { whileLocked } from '../../host/apply/lock.ts';
import type { Wish } from '../../host/apply/pick.ts';
import { runUntil } from '../../host/systems/run-tool.ts';
import { currentSession } from '../../host/systems/systems.ts';
import { DEFAULT_ALIGN } from '../../streaming/advice/advice.ts';
import { timingText } from '../../streaming/advice/rules.ts';
import { screenOf } from '../../streaming/clients.ts';
import { exitWithZeroAsHook, hookLine, sunshineClient } from '../sunshine.ts';
import { complain, printable, printJson } from '../terminal.ts';
import { wholeNumber } from '../whole-number.ts';

interface Flags {
  readonly client?: string;
  readonly output?: string;
  readonly maxWidth?: string;
  readonly maxHeight?: string;
  readonly align?: string;
  readonly add?: boolean;
  readonly dryRun?: boolean;
  readonly json?: boolean;
  readonly printHook?: boolean;
}

function otherFlags(command: Command): string[] {
  return command.options.flatMap((option) => {
    const value = command.getOptionValue(option.attributeName());
    if (value === undefined || option.long === '--print-hook') return [];
    return [`${option.long}`, ...(value === true ? [] : [value])];
  });
}

function sentence({ output, before, mode, fit, added }: Applied, isDry?: boolean): string {
  const [from, to] = [timingText(before), timingText(mode)];
  const change = from === to ? `stays in ${to}` : `${isDry ? 'would go' : 'went'} from ${from} to ${to}`;
  return `${output} ${change}${added ? ', a new mode' : ''}. Score: ${fit.score.toFixed(3)}.`;
}

async function run(flags: Flags, command: Command): Promise<void> {
  const limits = {
    maxWidth: wholeNumber('--max-width', flags.maxWidth),
    maxHeight: wholeNumber('--max-height', flags.maxHeight),
    align: wholeNumber('--align', flags.align) ?? DEFAULT_ALIGN,
  };
  const given = flags.client === undefined ? undefined : screenOf(flags.client);
  const warn = (warning: string): void => complain(`warning: ${warning}`);
  if (flags.printHook) {
    if (given) warn('With --client every stream gets that mode, and a failure aborts its launch. Leave it out.');
    if (flags.dryRun) warn('With --dry-run the hook changes nothing. Leave it out.');
    return console.log(hookLine(otherFlags(command)));
  }

  const wish: Wish = { ...limits, client: given ?? sunshineClient(), output: flags.output, add: flags.add };
  const session = currentSession();
  if (flags.add && !session.system.make)
    warn(`${session.system.name} cannot make a mode at run time. To add one, use modematch advise.`);
  const result = await (flags.dryRun
    ? dryRun(session.system, runUntil(), wish)
    : whileLocked(session, (display) => apply(display, wish, warn)));
  if (flags.json) printJson(result);
  else console.log(printable(sentence(result, flags.dryRun)));
}

export function define(command: Command): void {
  exitWithZeroAsHook(command);
  command
    .option(
      '--client <client>',
      "a device such as steam-deck-oled, or 2556x1179@120 (default: from Sunshine's variables)",
    )
    .option('--output <name>', 'an output, by name or number from 0 (default: the primary one)')
    .option('--max-width <pixels>', "an encoder's limit")
    .option('--max-height <pixels>', "an encoder's limit")
    .option('--align <pixels>', `sides must be multiples of this (default: ${DEFAULT_ALIGN})`)
    .option('--add', "make the client's own mode, where the system can")
    .option('--dry-run', 'tell the pick, and change nothing')
    .option('--json', 'print { output, before, mode, fit, added }')
    .option('--print-hook', 'print the line for sunshine.conf that runs apply with the other flags, and restore')
    .action(run);
}
