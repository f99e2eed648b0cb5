/** Claims as callers see them, and the reads of them. */
import type { Timing } from '../../modes/mode.ts';
import { Problem, quote } from '../../problems.ts';
import { outputsOf } from '../../profile/profile.ts';
import type { Lease } from '../../storage/lease.ts';
import { matchOf } from '../../streaming/closest-match.ts';
import { type Fit, fitOf } from '../../streaming/fit.ts';
import { aligned, type Limits } from '../../streaming/policies/policy.ts';
import type { ScoredMatch } from '../search/fleet-search.ts';
import { DEFAULT_PAGE_SIZE, type PageRequest, type Snapshot } from '../snapshot.ts';
import { type Page, pageOf } from '../sorted-map.ts';
import { grantIn, nameOnHost } from './grants.ts';
import type { Leases } from './leases.ts';
import { type HostState, idleStateOf, stateAt } from './states.ts';

export interface Claim extends ScoredMatch {
  readonly id: string;
  readonly expiresAt: string;
  readonly client: Timing;
  readonly outputId: string;
  readonly outputName: string | undefined;
  readonly profileId: string;
  readonly state: HostState;
  readonly labels: Readonly<Record<string, string>>;
  readonly limits: Limits | undefined;
  readonly display: { readonly mode: Timing; readonly fit: Fit } | { readonly error: string } | undefined;
}

export interface ClaimPageRequest extends PageRequest {
  readonly profileId?: string;
}

const CLAIMS_PER_STEP = 1000;

export function claimNotFound(id: string): Problem {
  const causes = 'It was never made, was released or has run out, or its profile was deleted';
  return new Problem('claim-not-found', `No living claim has the id ${quote(id)}. ${causes}. It holds no host.`);
}

/** The match is that of the moment of the claim, or of its last resize. The labels and the state are today's. */
export function claimIn(snapshot: Snapshot, lease: Lease, now: number): Claim {
  const { outputId, outputName, request, align, maxWidth, maxHeight, choice, report } = grantIn(lease);
  const { width, height, refreshRate } = request;
  const screen = aligned(request, align);
  const { profile } = snapshot.profile(lease.profileId);
  return {
    id: lease.claimId as string,
    expiresAt: new Date(lease.claimedUntil).toISOString(),
    client: { width, height, refreshRate },
    outputId,
    // A claim of format 2 has stored none.
    outputName: outputName ?? nameOnHost(outputsOf(profile).find(({ id }) => id === outputId)),
    profileId: lease.profileId,
    state: stateAt(now, lease.claimedUntil, lease.aliveUntil, idleStateOf(profile)),
    ...(matchOf(screen, choice, screen) as ScoredMatch),
    labels: profile.labels,
    limits: maxWidth || maxHeight || align > 1 ? { maxWidth, maxHeight, align } : undefined,
    display: report && 'mode' in report ? { mode: report.mode, fit: fitOf(report.mode, screen) } : report,
  };
}

/** Leases and profiles are read apart, so for a moment a lease can be without its profile. */
export function isLiving(snapshot: Snapshot, lease: Lease, now: number): boolean {
  return lease.claimedUntil > now && snapshot.findProfile(lease.profileId) !== undefined;
}

export function readClaim(snapshot: Snapshot, id: string): Claim {
  const [lease, now] = [snapshot.leases.byClaim.get(id), snapshot.leases.now()];
  if (lease === undefined || !isLiving(snapshot, lease, now)) throw claimNotFound(id);
  return claimIn(snapshot, lease, now);
}

/** The ids of the stored claims after `cursor`, or just that of one host. */
function claimIdsAfter(leases: Leases, cursor: string, profileId: string | undefined): Page<string> {
  if (profileId === undefined) return pageOf(leases.byClaim, cursor, CLAIMS_PER_STEP, () => true);
  const { claimId = '' } = leases.of(profileId);
  // The id may have come to another host already.
  const isHeld = claimId > cursor && leases.byClaim.get(claimId)?.profileId === profileId;
  return { items: isHeld ? [claimId] : [], nextCursor: null };
}

/** Yields wherever it may pause, since a query that selects few has all claims to pass. */
export function* claimPage(snapshot: Snapshot, request: ClaimPageRequest): Generator<void, Page<Claim>> {
  const { leases } = snapshot;
  const { limit = DEFAULT_PAGE_SIZE } = request;
  const items: Claim[] = [];
  for (let cursor: string | null = request.cursor ?? ''; cursor !== null; yield) {
    const [now, selection] = [leases.now(), snapshot.selected(request)];
    const step = claimIdsAfter(leases, cursor, request.profileId);
    for (const lease of step.items.map((id) => leases.byClaim.get(id) as Lease)) {
      if (!isLiving(snapshot, lease, now) || !snapshot.slotsOf(lease.profileId).some((slot) => selection.has(slot)))
        continue;
      if (items.length === limit) return { items, nextCursor: items.at(-1)?.id ?? null };
      items.push(claimIn(snapshot, lease, now));
    }
    cursor = step.nextCursor;
  }
  return { items, nextCursor: null };
}
