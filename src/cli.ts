#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { messageOf } from './problems.ts';

const COMMANDS: Record<string, () => Promise<{ command(): Command }>> = {};

const { description, version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const program = new Command('modematch').description(description).version(version);

// A reader that stops early, as `head` does, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

try {
  // Only the command that runs is loaded, so that none pays for another's dependencies.
  const named = Object.entries(COMMANDS).filter(([name]) => name === process.argv[2]);
  for (const [, load] of named.length > 0 ? named : Object.entries(COMMANDS)) {
    program.addCommand((await load()).command());
  }
  await program.parseAsync();
} catch (error) {
  console.error(`modematch: ${messageOf(error)}`);
  process.exitCode = 1;
}
