/** What holds on one host for a time: its claim, and its heartbeat. Times are the database's, in milliseconds. */
export interface Lease {
  readonly profileId: string;
  /** It may have expired. */
  readonly claimId: string | undefined;
  /** What the claim was given, in its stored form, which takes a fifth of the memory. */
  readonly claim: string | undefined;
  readonly claimedUntil: number;
  readonly aliveUntil: number;
}

export const NO_CLAIM = { claimId: undefined, claim: undefined, claimedUntil: 0 };
export const NO_HEARTBEAT = { aliveUntil: Infinity };

export function noLease(profileId: string): Lease {
  return { profileId, ...NO_CLAIM, ...NO_HEARTBEAT };
}

export function isEmpty({ claimId, aliveUntil }: Lease): boolean {
  return claimId === undefined && aliveUntil === Infinity;
}
