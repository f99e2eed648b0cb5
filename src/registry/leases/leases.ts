import type { Profile } from '../../profile/profile.ts';
import { isEmpty, type Lease, noLease } from '../../storage/lease.ts';
import { sortedMap } from '../sorted-map.ts';
import { type HostState, idleStateOf, stateAt } from './states.ts';
import { Watchers } from './watchers.ts';

/** Every host's lease in memory. Nothing here changes when one runs out: each reader holds its times against the clock. */
export class Leases {
  readonly byProfile = new Map<string, Lease>();
  /** With the expired claims that are still stored. */
  readonly byClaim = sortedMap<Lease>();
  readonly watchers = new Watchers();
  /** The database's clock, less `performance.now()`. */
  clockOffset = performance.timeOrigin;

  /** By the database's clock, which this machine's may be far from. */
  now(): number {
    return this.clockOffset + performance.now();
  }

  of(profileId: string): Lease {
    return this.byProfile.get(profileId) ?? noLease(profileId);
  }

  stateOf(profile: Profile): HostState {
    const { claimedUntil, aliveUntil } = this.of(profile.id);
    return stateAt(this.now(), claimedUntil, aliveUntil, idleStateOf(profile));
  }

  /** The hosts whose claims have run out, but are still stored. Yields wherever it may pause. */
  *withExpiredClaims(): Generator<void, string[]> {
    const now = this.now();
    const profileIds: string[] = [];
    for (const { profileId, claimId, claimedUntil } of this.byProfile.values()) {
      if (claimId !== undefined && claimedUntil <= now) profileIds.push(profileId);
      yield;
    }
    return profileIds;
  }

  /** Only a snapshot calls this, since its search must know too. */
  set(lease: Lease): void {
    const old = this.of(lease.profileId);
    // The id may have come to another host already.
    if (old.claimId !== undefined && this.byClaim.get(old.claimId) === old) this.byClaim.delete(old.claimId);
    if (lease.claimId !== undefined) this.byClaim.set(lease.claimId, lease);
    if (isEmpty(lease)) this.byProfile.delete(lease.profileId);
    else this.byProfile.set(lease.profileId, lease);
    if (lease.claim !== old.claim) this.watchers.wake(lease.profileId);
  }
}
