/** Stores a profile on a server. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { ProfileDocument } from '../../schema/profile.ts';
import { call, type Destination, failureOf, isDown } from './destination.ts';

export interface Stored {
  readonly outcome: 'Created' | 'Replaced';
  /** The server's, such as of the labels that were dropped. */
  readonly warnings: string[];
}

/** A task that starts with the machine can be up before the network is. */
const RETRY_DELAYS_MS = [1000, 2000, 4000, 8000];

/** The members of the profile's outputs that the server's OpenAPI document lacks, as that of an earlier release does. */
async function unknownMembers(destination: Destination, { adapters }: ProfileDocument): Promise<string[]> {
  const known = (await call(destination, 'GET', '../../openapi.json')).body?.components?.schemas?.Output?.properties;
  const given = adapters
    .flatMap(({ outputs }) => outputs.flatMap(Object.entries))
    .filter(([, value]) => value !== undefined);
  return known ? [...new Set(given.map(([member]) => member))].filter((member) => !(member in known)) : [];
}

function without(members: readonly string[], { adapters, ...rest }: ProfileDocument): ProfileDocument {
  const unset = Object.fromEntries(members.map((member) => [member, undefined]));
  const plain = adapters.map((each) => ({ ...each, outputs: each.outputs.map((output) => ({ ...output, ...unset })) }));
  return { ...rest, adapters: plain };
}

export async function upload(
  destination: Destination,
  profile: ProfileDocument,
  retryDelaysMs: readonly number[] = RETRY_DELAYS_MS,
): Promise<Stored> {
  // An import stores a profile as a plain PUT does, and its reply tells what was lost.
  const path = `import${destination.keep ? '?keep=true' : ''}`;
  let reply = await call(destination, 'PUT', path, profile);
  for (const delay of retryDelaysMs) {
    if (!isDown(reply)) break;
    await sleep(delay);
    reply = await call(destination, 'PUT', path, profile);
  }
  const unknown = reply.status === 400 ? await unknownMembers(destination, profile) : [];
  if (unknown.length > 0) {
    const { outcome, warnings } = await upload(destination, without(unknown, profile), retryDelaysMs);
    const loss = `The server is of an earlier release, so the outputs' ${unknown.join(', ')} is not stored`;
    return { outcome, warnings: [...warnings, `${loss}. Upgrade it, and capture again.`] };
  }
  if (reply.body?.profile?.id === profile.id && (reply.status === 200 || reply.status === 201)) {
    const warnings = [reply.body?.warnings ?? []]
      .flat()
      .map((each) => String(each).replace('Give keep=true', 'Give --keep'));
    return { outcome: reply.status === 201 ? 'Created' : 'Replaced', warnings };
  }
  throw failureOf('The profile is not stored', destination, reply);
}
