import { api, type Schemas } from '../api/client.ts';
import { bodyOf } from '../api/failure.ts';
import type { HostState } from '../parts/host-state.tsx';
import { cursorBefore } from './prefix.ts';

/** What the view shows whatever its settings. */
export interface Host {
  readonly output: Schemas['OutputDetail'];
  readonly profile: Schemas['ProfileReply'];
  /** That of `profile`, from the same reply. */
  readonly etag: string;
  readonly state: HostState;
  readonly claim: Schemas['Claim'] | undefined;
  readonly catalogue: Schemas['Client'][];
}

/** A proxy that compresses makes an ETag weak, and If-Match takes no weak one. */
const etagOf = ({ headers }: Response): string => headers.get('etag')?.replace(/^W\//, '') ?? '';

export async function claimOn(profileId: string, signal?: AbortSignal): Promise<Host['claim']> {
  return bodyOf(await api.GET('/claims', { params: { query: { profileId } }, signal })).items[0];
}

export async function loadHost(id: string, signal: AbortSignal): Promise<Host> {
  const output = bodyOf(await api.GET('/outputs/{id}', { params: { path: { id } }, signal }));
  const { profileId } = output;
  const [stored, listed, claim, catalogue] = await Promise.all([
    api.GET('/profiles/{id}', { params: { path: { id: profileId } }, signal }),
    // Only a listing tells the state of a host that has no claim.
    api.GET('/profiles', { params: { query: { cursor: cursorBefore(profileId), limit: 1 } }, signal }).then(bodyOf),
    claimOn(profileId, signal),
    api.GET('/clients', { signal }).then(bodyOf),
  ]);
  // A host that is not listed was deleted just now.
  const state = claim?.state ?? listed.items[0]?.state ?? 'silent';
  return { output, profile: bodyOf(stored), etag: etagOf(stored.response), state, claim, catalogue: catalogue.items };
}
