#!/usr/bin/env node
import { Command } from 'commander';
import { complain } from './cli/terminal.ts';
import { messageOf } from './problems.ts';
import { VERSION } from './version.ts';

const COMMANDS: Record<string, () => Promise<{ command(): Command }>> = {
  serve: () => import('./cli/serve.ts'),
  import: () => import('./cli/import.ts'),
  export: () => import('./cli/export.ts'),
  convert: () => import('./cli/convert.ts'),
  match: () => import('./cli/match.ts'),
  advise: () => import('./cli/advise.ts'),
  capture: () => import('./cli/capture.ts'),
  verify: () => import('./cli/verify.ts'),
};

const program = new Command('modematch')
  .description("Tells which display mode a host will give a client, by Windows' own rules")
  .version(VERSION);

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that stops early, as `head` does, is no failure.
  if (error.code === 'EPIPE') process.exit(0);
  complain(`Cannot write to standard output: ${error.message}`);
  process.exit(1);
});

try {
  // Only the command that runs is loaded, so that none pays for another's dependencies.
  const named = Object.entries(COMMANDS).filter(([name]) => name === process.argv[2]);
  for (const [, load] of named.length > 0 ? named : Object.entries(COMMANDS)) {
    program.addCommand((await load()).command());
  }
  await program.parseAsync();
} catch (error) {
  complain(messageOf(error));
  process.exitCode = 1;
}
