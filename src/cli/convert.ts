import { createReadStream } from 'node:fs';
import { Command } from 'commander';
import { messageOf } from '../problems.ts';
import { profileDocument } from '../profile/document.ts';
import { importFile } from '../sources/import-file.ts';
import { readWholeFile, STANDARD_INPUT } from './file-parts.ts';
import { driverOption, featureLevelOption, type ImportFlags, importOptionsOf, labelOption } from './import-options.ts';
import { complain } from './terminal.ts';

async function convert(file: string, flags: ImportFlags & { id?: string }): Promise<void> {
  const options = importOptionsOf(flags);
  const piped = file === STANDARD_INPUT;
  const name = piped ? 'standard input' : file;
  try {
    const bytes = await readWholeFile(piped ? process.stdin : createReadStream(file));
    const { profile, warnings } = importFile(bytes, { ...options, id: flags.id, fileName: piped ? 'stdin' : file });
    for (const warning of warnings) complain(`${name}: warning: ${warning}`);
    console.log(JSON.stringify(profileDocument(profile), null, 2));
  } catch (error) {
    throw new Error(`${name}: ${messageOf(error)}`, { cause: error });
  }
}

export function command(): Command {
  return new Command('convert')
    .description('print the profile that a file would give, and store nothing')
    .argument('<file>', 'an EDID, vdd_settings.xml, option.txt, xrandr output or profile; - for standard input')
    .option('--id <id>', "the profile's id (default: the id in the file, else the file's name)")
    .addOption(labelOption())
    .addOption(featureLevelOption())
    .addOption(driverOption())
    .action(convert);
}
