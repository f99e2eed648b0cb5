import type { Command } from 'commander';
import { restore } from '../../host/apply/restore.ts';
import { isAnythingSaved } from '../../host/apply/state.ts';
import { inTurn } from '../../host/apply/turn.ts';
import { currentSession } from '../../host/systems/systems.ts';
import { exitWithZeroAsHook } from '../sunshine.ts';
import { printable } from '../terminal.ts';

async function run(): Promise<void> {
  // With nothing saved it does not matter which system this is, or whether there is one.
  if (!isAnythingSaved()) return console.log('Nothing is saved.');
  const session = currentSession();
  const count = await inTurn(session, (turn) => restore(turn, (line) => console.log(printable(line))));
  if (count === 0) console.log(printable(`Nothing is saved for ${session.name}.`));
}

export function define(command: Command): void {
  exitWithZeroAsHook(command);
  command.action(run);
}
