import type { Command } from 'commander';
import { whileLocked } from '../../host/apply/lock.ts';
import { restore } from '../../host/apply/restore.ts';
import { stateFiles } from '../../host/apply/state.ts';
import { currentSession, type Session } from '../../host/systems/systems.ts';
import { actAsHook } from '../sunshine/hook.ts';
import { say } from '../terminal.ts';

/** With nothing saved it does not matter which system this is, or whether there is one. */
function sessionIfAny(): Session | undefined {
  try {
    return currentSession();
  } catch (error) {
    if (stateFiles().length > 0) throw error;
    return undefined;
  }
}

async function run(): Promise<void> {
  const session = sessionIfAny();
  if (session && (await whileLocked(session, (display) => restore(display, say)))) return;
  const others = stateFiles().join(', ');
  if (!others) return say('Nothing is saved.');
  say(`Nothing is saved for ${session?.name}. To restore ${others}, run this with the variables that apply had.`);
}

export function define(command: Command): void {
  actAsHook(command);
  command.action(run);
}
