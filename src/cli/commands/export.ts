import { once } from 'node:events';
import type { Command } from 'commander';
import { profileJson } from '../../profile/document.ts';
import { explained } from '../../storage/failures.ts';
import { openStorage } from '../../storage/open.ts';
import { databaseOption } from '../options.ts';
import { complain, printable } from '../terminal.ts';

async function print(json: string): Promise<void> {
  // JSON.stringify leaves some control characters raw. Their escapes are JSON too.
  if (!process.stdout.write(printable(json))) await once(process.stdout, 'drain');
}

async function exportProfiles({ database }: { database: string }): Promise<void> {
  // A mistyped path must not pass for an empty registry in a backup.
  const storage = await openStorage(database, { create: false });
  try {
    await storage.forEachProfile(async (profile) => {
      for (const piece of profileJson(profile)) await print(piece);
      process.stdout.write('\n');
    });
  } catch (error) {
    for (const each of error instanceof AggregateError ? error.errors : [error]) complain(explained(each));
    throw new Error('The export may lack profiles.');
  } finally {
    await storage.close();
  }
}

export function define(command: Command): void {
  command.addOption(databaseOption()).action(exportProfiles);
}
