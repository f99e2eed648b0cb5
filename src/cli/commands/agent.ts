import type { Command } from 'commander';
import { followClaims } from '../../host/agent/agent.ts';
import { destinationOf } from '../../host/agent/destination.ts';
import { MAX_PERIOD_SECONDS } from '../../host/agent/presence.ts';
import { openSeat } from '../../host/agent/seat.ts';
import { captureMachine } from '../../host/capture-machine.ts';
import { parseLabels } from '../../profile/labels.ts';
import { addDisplayFlags, appliedText, type DisplayFlags, displayWishOf } from '../display-flags.ts';
import { labelOption } from '../options.ts';
import { onTrouble, presenceUntilStopped, tellStored, warnOnce } from '../reporting.ts';
import { complain, say, warn } from '../terminal.ts';
import { wholeNumber } from '../whole-number.ts';

interface Flags extends DisplayFlags {
  readonly id: string;
  readonly url: string;
  readonly label?: string[];
  readonly every?: string;
}

const DEFAULT_PERIOD_SECONDS = 30;

async function run(flags: Flags): Promise<void> {
  const { id } = flags;
  const labels = parseLabels(flags.label ?? []);
  const destination = destinationOf(flags.url, id, process.env.MODEMATCH_TOKEN, true);
  const periodSeconds = wholeNumber('--every', flags.every, MAX_PERIOD_SECONDS) ?? DEFAULT_PERIOD_SECONDS;
  const seat = await openSeat(displayWishOf(flags), say, warn);

  const presence = presenceUntilStopped(destination, periodSeconds, {
    async capture() {
      const { document, warnings } = await captureMachine({ id, labels, refusesRemote: true, records: false });
      warnOnce(warnings);
      return seat.profileOf(document);
    },
    onStored: (stored) => tellStored(destination, stored),
  });
  let following: Promise<void> | undefined;
  await presence.run(() => {
    following = followClaims(presence, seat, {
      onSet: (claim, applied) => say(`${claim.id}: ${appliedText(applied)}`),
      onFailed: (claim, error) => complain(`${claim.id}: ${error} This host takes no new claim for a minute.`),
      onTrouble,
    });
  });
  await following;
}

export function define(command: Command): void {
  command
    .requiredOption('--id <id>', "the profile's id")
    .requiredOption('--url <url>', "the server, with the host's token in MODEMATCH_TOKEN")
    .addOption(labelOption())
    .option(
      '--every <seconds>',
      `how often to send a heartbeat, and check the display (default: ${DEFAULT_PERIOD_SECONDS})`,
    )
    .option('--output <name>', 'offer this output alone, by name or number from 0');
  addDisplayFlags(command).action(run);
}
