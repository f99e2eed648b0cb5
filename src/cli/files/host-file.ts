/** The file, and the output in it, that `match` and `advise` answer from. */

import type { Command } from 'commander';
import { type ImportQuery, importProfile, type Naming } from '../../calls/import.ts';
import { findOutput, outputsOf, type PlacedOutput } from '../../profile/profile.ts';
import type { Imported } from '../../sources/import-file.ts';
import type { SourceKind } from '../../sources/source-kinds.ts';
import { targetOnlyKind } from '../../targets/file-kind.ts';
import { driverOption } from '../options.ts';
import { complain, warn } from '../terminal.ts';

export interface HostFlags extends ImportQuery {
  readonly output?: string;
  readonly json?: boolean;
}

export interface HostFile {
  readonly source: SourceKind;
  readonly placed: PlacedOutput;
  readonly warnings: string[];
}

export const HOST_FILE = 'any file that imports, such as an EDID or vdd_settings.xml; - for standard input';

export function withHostOptions(command: Command): Command {
  return command
    .option('--output <name>', "one of the file's outputs, by name, id or number from 0 (default: the primary one)")
    .addOption(driverOption())
    .option('--max-width <pixels>', "an encoder's limit")
    .option('--max-height <pixels>', "an encoder's limit")
    .option('--hdr <wish>', 'require, prefer or off')
    .option('--json', "print the API's reply instead of a table");
}

function importHost(bytes: Buffer, query: ImportQuery, naming: Naming): Imported {
  try {
    return importProfile(bytes, query, naming);
  } catch (error) {
    if (targetOnlyKind(bytes) !== 'sunshine') throw error;
    const mend = 'Name a file that does, and give this one to advise as --merge, with --target sunshine';
    throw new Error(`A sunshine file does not tell a host's modes. ${mend}.`, { cause: error });
  }
}

export function hostIn(bytes: Buffer, naming: Naming, flags: HostFlags): HostFile {
  const { profile, source, warnings } = importHost(bytes, flags, naming);
  const placed = findOutput(profile, flags.output);
  const count = outputsOf(profile).length;
  if (count > 1 && flags.output === undefined) {
    complain(`The file has ${count} outputs. This is for ${placed.output.name ?? placed.id}; --output picks another.`);
  }
  return { source, placed, warnings };
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of new Set(warnings)) warn(warning);
}
