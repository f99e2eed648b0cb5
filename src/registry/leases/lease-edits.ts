/** The writes to claims and heartbeats. Each may be repeated blindly, on any replica. */

import { agreeOn, type Mode } from '../../modes/mode.ts';
import { rateText } from '../../modes/rate.ts';
import { urgent } from '../../pacer.ts';
import { Problem, quote } from '../../problems.ts';
import { encodeClaim, type OutputOptions, type Report } from '../../storage/columns/claim-document.ts';
import { type Lease, NO_CLAIM, NO_HEARTBEAT } from '../../storage/lease.ts';
import { listsTag } from '../preconditions.ts';
import type { Registry } from '../registry.ts';
import { checkSearch, type FleetOptions, searchFleet } from '../search/fleet-search.ts';
import { select, warningsOf } from '../search/selection.ts';
import type { SlotSet } from '../search/slot-set.ts';
import { type Claim, claimIn, claimNotFound } from './claims.ts';
import { claimTag, grantIn, newGrant, resizedGrant } from './grants.ts';
import type { LeaseDraft } from './lease-draft.ts';
import type { HostState } from './states.ts';

export type ClaimOptions = Omit<FleetOptions, 'limit' | 'spread' | 'onePerProfile' | 'onePerKind' | 'state'>;

function refuse(draft: LeaseDraft, reason: 'no-free-host' | 'claim-id-taken', detail: string): never {
  draft.outcomes.push(reason);
  throw new Problem(reason, detail);
}

function whyNoHost(draft: LeaseDraft, options: ClaimOptions): string {
  const { snapshot, now } = draft;
  const selection = select(snapshot, options, now);
  const countIn = (slots: SlotSet): number => selection.within(slots).count();
  const inState = (state: HostState): number => countIn(snapshot.fleet.occupancy.slotsIn(state, now));
  const [silent, unfit] = [inState('silent'), countIn(draft.freeSlots()) + inState('unavailable')];
  const counts = `${selection.count() - unfit - silent} claimed, ${silent} silent, and ${unfit} below minScore or with no mode for this client`;
  const finding =
    selection.count() > 0
      ? `Of the outputs that the query selects, there are ${counts}`
      : 'The query selects no available output of a host that is not drained';
  const mends = warningsOf(snapshot, options) ?? ['Try again later, or ask for less.'];
  return `No host is free. ${finding}. ${mends.join(' ')}`;
}

/** A repeat of the first call may come after a resize. */
function repeat(draft: LeaseDraft, lease: Lease, request: Mode): Lease {
  const { first, request: current } = grantIn(lease);
  const isAsked = (screen: Mode): boolean =>
    agreeOn('resolution', screen, request) && agreeOn('refreshRate', screen, request);
  if (!isAsked(first.request) && !isAsked(current)) {
    const screen = `${current.width}x${current.height}@${rateText(current.refreshRate)}`;
    const detail = `The claim ${quote(lease.claimId)} is for another screen, ${screen}. Give each stream an id of its own, or resize this one.`;
    refuse(draft, 'claim-id-taken', detail);
  }
  draft.outcomes.push('repeated');
  return lease;
}

/** `LeaseStore.commit` tells a claim's whole way. This is the decision in its middle. */
export function claimHost(
  registry: Registry,
  claimId: string,
  request: Mode,
  options: ClaimOptions,
  ttlSeconds: number,
): Promise<{ claim: Claim; created: boolean }> {
  checkSearch(request, options);
  return registry.updateLeases('searching', async (draft) => {
    const { snapshot, now } = draft;
    const living = draft.livingClaim(claimId);
    if (living) return { claim: claimIn(snapshot, repeat(draft, living, request), now), created: false };

    const search = searchFleet(snapshot, request, { ...options, limit: 1, spread: claimId }, draft.freeSlots());
    const [best] = (await urgent.run(search)).found;
    if (best === undefined) refuse(draft, 'no-free-host', whyNoHost(draft, options));
    const claim = encodeClaim(newGrant(snapshot.output(best.outputId).output, request, options, best.match));
    draft.dropExpiredClaim(best.stored.id);
    // The id is a slice of its URL, and would keep all of that in memory.
    const held = { claimId: structuredClone(claimId), claim, claimedUntil: now + 1000 * ttlSeconds };
    const lease = draft.change(best.stored.id, held);
    draft.outcomes.push('created');
    return { claim: claimIn(snapshot, lease, now), created: true };
  });
}

function claimToChange(draft: LeaseDraft, claimId: string): Lease {
  const lease = draft.livingClaim(claimId);
  if (lease) return lease;
  draft.outcomes.push('claim-not-found');
  throw claimNotFound(claimId);
}

/** It never shortens a claim, so a renewal that comes late cannot undo a newer one. */
export function renewClaim(registry: Registry, claimId: string, ttlSeconds: number): Promise<Claim> {
  return registry.updateLeases('quick', (draft) => {
    const lease = claimToChange(draft, claimId);
    draft.outcomes.push('renewed');
    const claimedUntil = Math.max(lease.claimedUntil, draft.now + 1000 * ttlSeconds);
    return claimIn(draft.snapshot, draft.change(lease.profileId, { claimedUntil }), draft.now);
  });
}

/** `screen` has a size and a rate. */
export function resizeClaim(
  registry: Registry,
  claimId: string,
  screen: Partial<Mode>,
  options: OutputOptions,
): Promise<Claim> {
  return registry.updateLeases('searching', (draft) => {
    const lease = claimToChange(draft, claimId);
    const grant = grantIn(lease);
    const output = draft.snapshot.findOutput(grant.outputId);
    // Not a 404, which would tell the caller that the claim has ended.
    if (output?.profile.id !== lease.profileId) {
      const detail = `The claim's host no longer has the output ${quote(grant.outputId)}. The claim stays as it was.`;
      throw new Problem('output-not-available', detail);
    }
    const claim = encodeClaim(resizedGrant(grant, output, screen, options));
    draft.outcomes.push('resized');
    return claimIn(draft.snapshot, draft.change(lease.profileId, { claim }), draft.now);
  });
}

/** A weak tag counts too, since a proxy that compresses makes one of any. */
export function reportDisplay(registry: Registry, profileId: string, ifMatch: string, report: Report): Promise<void> {
  return registry.updateLeases('quick', (draft) => {
    const lease = draft.leaseOf(profileId);
    if (lease.claimedUntil <= draft.now || !listsTag(ifMatch, claimTag(lease), true)) {
      const detail = `If-Match is ${quote(ifMatch)} but that claim has ended or has another mode. Read the host's claim again.`;
      throw new Problem('precondition-failed', detail);
    }
    draft.change(profileId, { claim: encodeClaim({ ...grantIn(lease), report }) });
    draft.outcomes.push('reported');
  });
}

export function releaseClaim(registry: Registry, claimId: string): Promise<void> {
  return registry.updateLeases('quick', (draft) => {
    const lease = draft.livingClaim(claimId);
    if (lease === undefined) return;
    draft.change(lease.profileId, NO_CLAIM);
    draft.outcomes.push('released');
  });
}

/** With no time to live, the host is as one that has never sent a heartbeat. */
export function setHeartbeat(registry: Registry, profileId: string, ttlSeconds?: number): Promise<void> {
  return registry.updateLeases('quick', (draft) => {
    const { id } = draft.snapshot.profile(profileId);
    if (ttlSeconds === undefined) draft.change(id, NO_HEARTBEAT);
    // 0 is past on every replica, however far its reading of the clock is behind.
    else draft.change(id, { aliveUntil: ttlSeconds === 0 ? 0 : draft.now + 1000 * ttlSeconds });
  });
}
