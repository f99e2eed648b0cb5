import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { type Destination, destinationOf } from '../../host/agent/destination.ts';
import { MAX_PERIOD_SECONDS } from '../../host/agent/presence.ts';
import { type Stored, upload } from '../../host/agent/upload.ts';
import { captureMachine } from '../../host/capture-machine.ts';
import { recordingText } from '../../host/verify/recording.ts';
import { parseLabels } from '../../profile/labels.ts';
import type { ProfileDocument } from '../../schema/profile.ts';
import { repeatable } from '../options.ts';
import { presenceUntilStopped, tellStored, warnOnce } from '../reporting.ts';
import { printable, printJson } from '../terminal.ts';
import { wholeNumber } from '../whole-number.ts';

interface Options {
  readonly id?: string;
  readonly label?: string[];
  readonly url?: string;
  readonly keep?: boolean;
  readonly force?: boolean;
  readonly every?: string;
  readonly record?: string;
}

function destinationFrom(options: Options): Destination | undefined {
  const { url, id, keep } = options;
  if (url === undefined) {
    const flag = (['keep', 'force', 'every'] as const).find((name) => options[name] !== undefined);
    if (flag) throw new Error(`--${flag} needs --url, the server to store the profile on.`);
    return undefined;
  }
  if (id === undefined) throw new Error('--url needs --id, the id to store the profile under.');
  return destinationOf(url, id, process.env.MODEMATCH_TOKEN, keep);
}

async function run(options: Options): Promise<void> {
  const { id, force, record } = options;
  const labels = parseLabels(options.label ?? []);
  const destination = destinationFrom(options);
  const periodSeconds = wholeNumber('--every', options.every, MAX_PERIOD_SECONDS);
  if (periodSeconds && record !== undefined) throw new Error('--record is for one capture. Leave out --every.');

  async function capture(): Promise<ProfileDocument> {
    const refusesRemote = destination !== undefined && !force;
    const { document, warnings, recording } = await captureMachine({
      id,
      labels,
      refusesRemote,
      records: record !== undefined,
    });
    warnOnce(warnings);
    if (record !== undefined && recording !== undefined) {
      await writeFile(record, recordingText(recording));
      console.error(`Recorded ${recording.calls.length} answers in ${printable(record)}`);
    }
    return document;
  }
  if (destination === undefined) return printJson(await capture());
  const onStored = (stored: Stored): void => tellStored(destination, stored);
  if (periodSeconds === undefined) onStored(await upload(destination, await capture()));
  else await presenceUntilStopped(destination, periodSeconds, { capture, onStored }).run();
}

export function define(command: Command): void {
  command
    .option('--id <id>', "the profile's id")
    .option('--label <key=value>', 'a label for the profile; repeatable', repeatable)
    .option('--url <url>', 'store the profile on this server, with the token in MODEMATCH_TOKEN; needs --id')
    .option('--keep', "with --url: keep what operators have set on the stored profile, and its outputs' ids")
    .option('--force', 'with --url: store the profile even from a Remote Desktop session')
    .option('--every <seconds>', 'with --url: stay running, send heartbeats, and store the profile when it changes')
    .option('--record <file>', "also record Windows' own closest matches, for modematch verify")
    .action(run);
}
