import type { Command } from 'commander';
import { readId } from '../../profile/build.ts';
import { hostToken } from '../../profile/host-token.ts';
import { hostSecrets } from '../server/settings.ts';

function printToken(id: string): void {
  readId({ id });
  const [secret] = hostSecrets();
  if (secret === undefined)
    throw new Error('MODEMATCH_HOST_SECRETS is not set. Give it the value that the server has.');
  console.log(hostToken(secret, id));
}

export function define(command: Command): void {
  command
    .argument('<id>', "the id of the host's profile")
    .addHelpText('after', '\nThe token is derived from the id and the first secret in MODEMATCH_HOST_SECRETS.')
    .action(printToken);
}
