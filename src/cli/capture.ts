import { writeFile } from 'node:fs/promises';
import { Command } from 'commander';
import { captureHost } from '../capture/capture-host.ts';
import { record } from '../capture/record.ts';
import { recordingText } from '../capture/recording.ts';
import { type Destination, destinationOf, upload } from '../capture/upload.ts';
import { messageOf } from '../problems.ts';
import { parseLabels } from '../profile/labels.ts';

interface Options {
  readonly id?: string;
  readonly label?: string[];
  readonly url?: string;
  readonly record?: string;
}

function destinationFrom({ url, id }: Options): Destination | undefined {
  if (url === undefined) return undefined;
  if (id === undefined) throw new Error('--url needs --id, the id to store the profile under.');
  return destinationOf(url, id, process.env.MODEMATCH_TOKEN);
}

/** The only import of the code that loads koffi. */
async function loadWindows(): Promise<typeof import('../capture/windows/windows-host.ts')> {
  if (process.platform !== 'win32') {
    throw new Error(`capture calls DXGI, so it runs only on Windows, and this is ${process.platform}.`);
  }
  return import('../capture/windows/windows-host.ts').catch((error: unknown) => {
    const cause = messageOf(error).split('\n')[0];
    throw new Error(`capture needs koffi, which did not load (${cause}). Install with npm's --include=optional.`);
  });
}

async function run(options: Options): Promise<void> {
  const labels = parseLabels(options.label ?? []);
  const destination = destinationFrom(options);
  const { withWindowsHost } = await loadWindows();
  const { document, warnings, recording } = withWindowsHost((host) => {
    const capture = captureHost(host, { id: options.id, labels });
    return { ...capture, recording: options.record === undefined ? undefined : record(capture) };
  });

  for (const warning of warnings) console.error(`modematch: warning: ${warning}`);
  if (options.record !== undefined && recording !== undefined) {
    await writeFile(options.record, recordingText(recording));
    console.error(`Recorded ${recording.calls.length} answers in ${options.record}`);
  }
  if (destination === undefined) console.log(JSON.stringify(document, null, 2));
  else console.log(`${await upload(destination, document)} ${destination.url}`);
}

export function command(): Command {
  return new Command('capture')
    .description("print this Windows host's profile, or store it on a server")
    .option('--id <id>', "the profile's id")
    .option('--label <key=value>', 'a label for the profile; repeatable', (pair, pairs: string[] = []) => [
      ...pairs,
      pair,
    ])
    .option('--url <url>', 'store the profile on this server, with the token in MODEMATCH_TOKEN; needs --id')
    .option('--record <file>', "also record Windows' own closest matches, for modematch verify")
    .action(run);
}
