#!/usr/bin/env node
import { Command } from 'commander';
import { complain } from './cli/terminal.ts';
import { messageOf } from './problems.ts';
import { VERSION } from './version.ts';

const COMMANDS = [
  { name: 'serve', load: () => import('./cli/commands/serve.ts'), usage: '[options]', description: 'run the service' },
  {
    name: 'token',
    load: () => import('./cli/commands/token.ts'),
    usage: '[options] <id>',
    description:
      'print the token with which one host stores its own profile, sends its heartbeat and follows its claim',
  },
  {
    name: 'import',
    load: () => import('./cli/commands/import.ts'),
    usage: '[options] <paths...>',
    description: 'store the profiles that files give: all of them, or none',
  },
  {
    name: 'export',
    load: () => import('./cli/commands/export.ts'),
    usage: '[options]',
    description: 'print every profile as JSON Lines',
  },
  {
    name: 'convert',
    load: () => import('./cli/commands/convert.ts'),
    usage: '[options] <file>',
    description: 'print the profile that a file would give, and store nothing',
  },
  {
    name: 'match',
    load: () => import('./cli/commands/match.ts'),
    usage: '[options] <file>',
    description: "tell which mode a host's file gives a client",
  },
  {
    name: 'advise',
    load: () => import('./cli/commands/advise.ts'),
    usage: '[options] [file]',
    description: 'tell which modes to add to a host, and write the file that adds them',
  },
  {
    name: 'clients',
    load: () => import('./cli/commands/clients.ts'),
    usage: '[options] [text...]',
    description: 'list the devices that --client knows, or those that a text could mean',
  },
  {
    name: 'apply',
    load: () => import('./cli/commands/apply.ts'),
    usage: '[options]',
    description: "set this machine's display to the best mode for a client",
  },
  {
    name: 'restore',
    load: () => import('./cli/commands/restore.ts'),
    usage: '[options]',
    description: 'set the display back as it was before apply',
  },
  {
    name: 'capture',
    load: () => import('./cli/commands/capture.ts'),
    usage: '[options]',
    description: "print this host's profile, or store it on a server",
  },
  {
    name: 'agent',
    load: () => import('./cli/commands/agent.ts'),
    usage: '[options]',
    description: "keep this host on a server, and its display in its claim's mode",
  },
  {
    name: 'verify',
    load: () => import('./cli/commands/verify.ts'),
    usage: '[options] <file>',
    description: "replay a host's recorded answers through the matcher, and tell how many agree",
  },
];

const program = new Command('modematch')
  .description("Tells which display mode a host will give a client, by Windows' own rules")
  .version(VERSION)
  .configureHelp({ subcommandTerm: (command) => `${command.name()} ${command.usage()}` });

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that stops early, as `head` does, is no failure.
  if (error.code === 'EPIPE') process.exit(0);
  complain(`Cannot write to standard output: ${error.message}`);
  process.exit(1);
});

try {
  for (const { name, load, usage, description } of COMMANDS) {
    const command = program.command(name).description(description);
    // Only a command that is named is loaded, so that neither another one nor the help pays for its dependencies.
    if (process.argv.includes(name)) (await load()).define(command);
    else command.usage(usage);
  }
  await program.parseAsync();
} catch (error) {
  complain(messageOf(error));
  process.exitCode = 1;
}
