/** The changes to leases of one transaction. Each sees those before it, and all see one time. */
import { type Lease, NO_CLAIM } from '../../storage/lease.ts';
import type { SlotSet } from '../search/slot-set.ts';
import type { Snapshot } from '../snapshot.ts';
import { HOST_STATES, type HostState, stateAt } from './leases.ts';

export const CLAIM_OUTCOMES = [
  'created',
  'repeated',
  'renewed',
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
  private slots: Record<HostState, SlotSet> | undefined;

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
    this.mark(lease);
    return lease;
  }

  slotsIn(state: HostState): SlotSet {
    if (this.slots === undefined) {
      const copy = (each: HostState): SlotSet => this.snapshot.fleet.occupancy.slotsIn(each, this.now).copy();
      this.slots = { free: copy('free'), claimed: copy('claimed'), silent: copy('silent') };
      for (const lease of this.changes.values()) this.mark(lease);
    }
    return this.slots[state];
  }

  private mark({ profileId, claimedUntil, aliveUntil }: Lease): void {
    if (this.slots === undefined) return;
    for (const slot of this.snapshot.slotsOf(profileId)) {
      for (const state of HOST_STATES) this.slots[state].delete(slot);
      this.slots[stateAt(this.now, claimedUntil, aliveUntil)].add(slot);
    }
  }
}

/** It throws to refuse, and runs again if its transaction has to. */
export type LeaseEdit<Result> = (draft: LeaseDraft) => Result | Promise<Result>;
