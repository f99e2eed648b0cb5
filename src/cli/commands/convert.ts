import type { Command } from 'commander';
import { type ImportQuery, importProfile } from '../../calls/import.ts';
import { profileDocument } from '../../profile/document.ts';
import { parseLabels } from '../../profile/labels.ts';
import { nameOf, withFile } from '../files/profile-parts.ts';
import { driverOption, featureLevelOption, labelOption } from '../options.ts';
import { complain } from '../terminal.ts';

async function convert(file: string, flags: ImportQuery & { id?: string }): Promise<void> {
  // A bad label is the fault of no file.
  parseLabels(flags.label ?? []);
  const { profile, warnings } = await withFile(file, (bytes, naming) =>
    importProfile(bytes, flags, { ...naming, id: flags.id }),
  );
  for (const warning of warnings) complain(`${nameOf(file)}: warning: ${warning}`);
  console.log(JSON.stringify(profileDocument(profile), null, 2));
}

export function define(command: Command): void {
  command
    .argument('<file>', 'an EDID, vdd_settings.xml, option.txt, xrandr output or profile; - for standard input')
    .option('--id <id>', "the profile's id (default: the id in the file, else the file's name)")
    .addOption(labelOption())
    .addOption(featureLevelOption())
    .addOption(driverOption())
    .action(convert);
}
