import { type Output, outputsOf, type Profile } from '../profile/profile.ts';

/** What a revision did: it stored this profile or, with none, deleted the id. */
export interface Change {
  readonly id: string;
  readonly revision: number;
  readonly profile: Profile | undefined;
}

export interface StoredProfile extends Change {
  readonly profile: Profile;
}

export function isStored(change: Change | undefined): change is StoredProfile {
  return change?.profile !== undefined;
}

export function outputsIn(change: Change | undefined): Output[] {
  return isStored(change) ? outputsOf(change.profile) : [];
}
