import type { Command } from 'commander';
import { readId } from '../../profile/build.ts';
import { hostToken } from '../../profile/host-token.ts';
import { tokensIn } from '../server/settings.ts';
import { complain } from '../terminal.ts';

const SHORTEST_SAFE_SECRET = 16;

function printToken(id: string): void {
  readId({ id });
  const [secret] = tokensIn('MODEMATCH_HOST_SECRETS');
  if (secret === undefined)
    throw new Error('MODEMATCH_HOST_SECRETS is not set. Give it the value that the server has.');
  if (secret.length < SHORTEST_SAFE_SECRET) {
    complain('warning: Whoever has this token can guess so short a secret. Make one with: openssl rand -hex 32');
  }
  console.log(hostToken(secret, id));
}

export function define(command: Command): void {
  command
    .argument('<id>', "the id of the host's profile")
    .addHelpText('after', '\nThe token is derived from the id and the first secret in MODEMATCH_HOST_SECRETS.')
    .action(printToken);
}
