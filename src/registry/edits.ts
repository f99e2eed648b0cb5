/** The writes to a whole profile, each all or nothing, and each under the caller's preconditions. */
import type { Merge } from '../profile/keep.ts';
import { patchProfile } from '../profile/patch.ts';
import { outputsOf, type Profile } from '../profile/profile.ts';
import type { ProfilePatch } from '../schema/patch.ts';
import type { Change, StoredProfile } from '../storage/change.ts';
import { decodeClaim } from '../storage/columns/claim-document.ts';
import { OutputIdTaken } from '../storage/tables/outputs.ts';
import { checkPreconditions, type Preconditions } from './preconditions.ts';
import type { Registry } from './registry.ts';
import { profileNotFound } from './snapshot.ts';

export interface Put {
  readonly stored: StoredProfile;
  readonly created: boolean;
  readonly replaced: Profile | undefined;
}

export async function putProfile(
  registry: Registry,
  profile: Profile,
  given: Preconditions,
  merge?: Merge,
): Promise<Put> {
  let replaced: Profile | undefined;
  const { change, created } = await registry.update(
    { profileId: profile.id, withClaim: true },
    (current, claimedId) => {
      checkPreconditions(registry, current, given);
      replaced = current?.profile;
      return merge ? merge(replaced && { profile: replaced, claimedId }, profile) : profile;
    },
  );
  return { stored: change as StoredProfile, created, replaced };
}

/** Gives and refuses what `putProfile` would, as far as memory can tell, and stores nothing. */
export function tryPut(registry: Registry, profile: Profile, given: Preconditions, merge: Merge): Profile {
  const { snapshot } = registry;
  const current = snapshot.findProfile(profile.id);
  checkPreconditions(registry, current, given);
  const { claim, claimedUntil } = snapshot.leases.of(profile.id);
  const claimedId = claimedUntil > snapshot.leases.now() ? decodeClaim(claim as string).outputId : undefined;
  const merged = merge(current && { profile: current.profile, claimedId }, profile);
  for (const { id } of outputsOf(merged)) {
    const holder = snapshot.findOutput(id)?.profile.id;
    if (holder !== undefined && holder !== profile.id) throw new OutputIdTaken(id, profile.id, holder);
  }
  return merged;
}

async function editProfile(
  registry: Registry,
  profileId: string,
  given: Preconditions,
  edit: (profile: Profile) => Profile | undefined,
): Promise<Change> {
  const { change } = await registry.update({ profileId }, (current) => {
    if (current === undefined) throw profileNotFound(profileId);
    checkPreconditions(registry, current, given);
    return edit(current.profile);
  });
  return change;
}

export async function deleteProfile(registry: Registry, id: string, given: Preconditions): Promise<void> {
  await editProfile(registry, id, given, () => undefined);
}

export async function patchStoredProfile(
  registry: Registry,
  id: string,
  patch: ProfilePatch,
  given: Preconditions,
): Promise<StoredProfile> {
  return (await editProfile(registry, id, given, (profile) => patchProfile(profile, patch))) as StoredProfile;
}
