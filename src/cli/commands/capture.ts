import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { captureHost } from '../../host/capture-host.ts';
import { type Destination, destinationOf, upload } from '../../host/upload.ts';
import { record } from '../../host/verify/record.ts';
import { recordingText } from '../../host/verify/recording.ts';
import { messageOf } from '../../problems.ts';
import { parseLabels } from '../../profile/labels.ts';
import { repeatable } from '../options.ts';
import { complain, printable } from '../terminal.ts';

interface Options {
  readonly id?: string;
  readonly label?: string[];
  readonly url?: string;
  readonly keep?: boolean;
  readonly force?: boolean;
  readonly record?: string;
}

const REMOTE_REFUSAL =
  "This is a Remote Desktop session, whose outputs would replace the host's own, so nothing is stored. " +
  "Run the capture at the console, or give --force to store the session's outputs.";

function destinationFrom({ url, id, keep, force }: Options): Destination | undefined {
  if (url === undefined && (keep || force)) {
    throw new Error(`${keep ? '--keep' : '--force'} needs --url, the server to store the profile on.`);
  }
  if (url === undefined) return undefined;
  if (id === undefined) throw new Error('--url needs --id, the id to store the profile under.');
  return destinationOf(url, id, process.env.MODEMATCH_TOKEN, keep);
}

/** The only import of the code that loads koffi. */
async function loadWindows(): Promise<typeof import('../../host/windows/windows-host.ts')> {
  if (process.platform !== 'win32') {
    throw new Error(`capture calls DXGI, so it runs only on Windows, and this is ${process.platform}.`);
  }
  return import('../../host/windows/windows-host.ts').catch((error: unknown) => {
    const cause = messageOf(error).split('\n')[0];
    throw new Error(`capture needs koffi, which did not load (${cause}). Install with npm's --include=optional.`);
  });
}

async function run(options: Options): Promise<void> {
  const labels = parseLabels(options.label ?? []);
  const destination = destinationFrom(options);
  const { withWindowsHost } = await loadWindows();
  const { document, warnings, recording } = withWindowsHost((host) => {
    if (destination && host.session === 'remote' && !options.force) throw new Error(REMOTE_REFUSAL);
    const capture = captureHost(host, { id: options.id, labels });
    return { ...capture, recording: options.record === undefined ? undefined : record(capture) };
  });

  for (const warning of warnings) complain(`warning: ${warning}`);
  if (options.record !== undefined && recording !== undefined) {
    await writeFile(options.record, recordingText(recording));
    console.error(`Recorded ${recording.calls.length} answers in ${printable(options.record)}`);
  }
  if (destination === undefined) {
    // The escapes of `printable` are also JSON's, so the values stay as they are.
    console.log(JSON.stringify(document, null, 2).split('\n').map(printable).join('\n'));
    return;
  }
  const stored = await upload(destination, document);
  for (const warning of stored.warnings) complain(`warning: ${warning}`);
  console.log(`${stored.outcome} ${destination.url}`);
}

export function define(command: Command): void {
  command
    .option('--id <id>', "the profile's id")
    .option('--label <key=value>', 'a label for the profile; repeatable', repeatable)
    .option('--url <url>', 'store the profile on this server, with the token in MODEMATCH_TOKEN; needs --id')
    .option('--keep', "with --url: keep the stored profile's name, labels and unavailable outputs")
    .option('--force', 'with --url: store the profile even from a Remote Desktop session')
    .option('--record <file>', "also record Windows' own closest matches, for modematch verify")
    .action(run);
}
