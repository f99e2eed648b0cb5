/** The changes to leases of one transaction. Each sees those before it, and all see one time. */
import { type Lease, NO_CLAIM } from '../../storage/lease.ts';
import type { SlotSet } from '../search/slot-set.ts';
import type { Snapshot } from '../snapshot.ts';
import { stateAt } from './states.ts';

export const CLAIM_OUTCOMES = [
  'created',
  'repeated',
  'renewed',
  'resized',
  'reported',
  'released',
  'expired',
  'no-free-host',
  'claim-id-taken',
  'claim-not-found',
] as const;
export type ClaimOutcome = (typeof CLAIM_OUTCOMES)[number];

export class LeaseDraft {
  /** It equals the database, which this transaction has locked. */
  readonly snapshot: Snapshot;
  /** The database's time. */
  readonly now: number;
  readonly changes = new Map<string, Lease>();
  readonly outcomes: ClaimOutcome[] = [];
  /** From the id of a claim that was made here to its host. */
  private readonly newClaims = new Map<string, string>();
  private free: SlotSet | undefined;

  constructor(snapshot: Snapshot, now: number) {
    this.snapshot = snapshot;
    this.now = now;
  }

  leaseOf(profileId: string): Lease {
    return this.changes.get(profileId) ?? this.snapshot.leases.of(profileId);
  }

  /** The lease that holds this claim, unless it has ended. */
  livingClaim(claimId: string): Lease | undefined {
    const profileId = this.newClaims.get(claimId) ?? this.snapshot.leases.byClaim.get(claimId)?.profileId;
    if (profileId === undefined) return undefined;
    this.dropExpiredClaim(profileId);
    const lease = this.leaseOf(profileId);
    return lease.claimId === claimId ? lease : undefined;
  }

  dropExpiredClaim(profileId: string): void {
    const { claimId, claimedUntil } = this.leaseOf(profileId);
    if (claimId === undefined || claimedUntil > this.now) return;
    this.change(profileId, NO_CLAIM);
    this.outcomes.push('expired');
  }

  change(profileId: string, change: Partial<Lease>): Lease {
    const lease = { ...this.leaseOf(profileId), ...change };
    this.changes.set(profileId, lease);
    if (change.claimId !== undefined) this.newClaims.set(change.claimId, profileId);
    if (this.free) this.mark(this.free, lease);
    return lease;
  }

  freeSlots(): SlotSet {
    if (this.free === undefined) {
      this.free = this.snapshot.fleet.occupancy.slotsIn('free', this.now).copy();
      for (const lease of this.changes.values()) this.mark(this.free, lease);
    }
    return this.free;
  }

  private mark(free: SlotSet, { profileId, claimedUntil, aliveUntil }: Lease): void {
    const { occupancy } = this.snapshot.fleet;
    for (const slot of this.snapshot.slotsOf(profileId)) {
      if (stateAt(this.now, claimedUntil, aliveUntil, occupancy.idleStateOf(slot)) === 'free') free.add(slot);
      else free.delete(slot);
    }
  }
}

/** It throws to refuse, and runs again if its transaction has to. */
export type LeaseEdit<Result> = (draft: LeaseDraft) => Result | Promise<Result>;
