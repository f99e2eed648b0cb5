/** Stores a profile on a server. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { ProfileDocument } from '../schema/profile.ts';
import { type Destination, failureOf, isDown, put } from './destination.ts';

export interface Stored {
  readonly outcome: 'Created' | 'Replaced';
  /** The server's, such as of the labels that were dropped. */
  readonly warnings: string[];
}

/** A task that starts with the machine can be up before the network is. */
const RETRY_DELAYS_MS = [1000, 2000, 4000, 8000];
/** The members of a capture that an earlier release refuses. */
const NEWER_MEMBERS = ['hdr', 'unavailableBy', 'createsModes'] as const;

function without(member: string, { adapters, ...rest }: ProfileDocument): ProfileDocument {
  const plain = adapters.map((each) => ({
    ...each,
    outputs: each.outputs.map((output) => ({ ...output, [member]: undefined })),
  }));
  return { ...rest, adapters: plain };
}

export async function upload(
  destination: Destination,
  profile: ProfileDocument,
  retryDelaysMs: readonly number[] = RETRY_DELAYS_MS,
): Promise<Stored> {
  // An import stores a profile as a plain PUT does, and its reply tells what was lost.
  const path = `import${destination.keep ? '?keep=true' : ''}`;
  const body = JSON.stringify(profile);
  let reply = await put(destination, path, body);
  for (const delay of retryDelaysMs) {
    if (!isDown(reply)) break;
    await sleep(delay);
    reply = await put(destination, path, body);
  }
  const outputs = profile.adapters.flatMap((adapter) => adapter.outputs);
  const unknown = NEWER_MEMBERS.find((member) => reply.text.includes(`.${member} is unknown`));
  if (reply.status === 400 && unknown && outputs.some((output) => output[unknown] !== undefined)) {
    const { outcome, warnings } = await upload(destination, without(unknown, profile), retryDelaysMs);
    const loss = `The server is of an earlier release, so the outputs' ${unknown} is not stored`;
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
