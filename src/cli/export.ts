import { once } from 'node:events';
import { Command } from 'commander';
import { profileDocument } from '../profile/document.ts';
import { openStorage } from '../storage/open.ts';
import { databaseOption } from './database-option.ts';

async function exportProfiles({ database }: { database: string }): Promise<void> {
  // A mistyped path must not pass for an empty registry in a backup.
  const storage = await openStorage(database, { create: false });
  try {
    await storage.forEachProfile(async (profile) => {
      if (!process.stdout.write(`${JSON.stringify(profileDocument(profile))}\n`)) await once(process.stdout, 'drain');
    });
  } finally {
    await storage.close();
  }
}

export function command(): Command {
  return new Command('export')
    .description('print every profile as JSON Lines')
    .addOption(databaseOption())
    .action(exportProfiles);
}
