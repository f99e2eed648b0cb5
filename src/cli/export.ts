import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { profileDocument } from '../profile/document.ts';
import { isUrl, openStorage } from '../storage/open.ts';
import { databaseOption } from './database-option.ts';

async function exportProfiles({ database }: { database: string }): Promise<void> {
  // A mistyped path must not pass for an empty registry in a backup.
  if (!isUrl(database) && !existsSync(database))
    throw new Error(`There is no database at "${database}". Check --database.`);
  const storage = await openStorage(database);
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
