import { setTimeout as sleep } from 'node:timers/promises';
import { ordinary, urgent } from '../../pacer.ts';
import type { Outcome } from '../../storage/draft.ts';
import { chunks } from '../../storage/engines/engine.ts';
import type { Storage } from '../../storage/storage.ts';
import type { Follower } from '../follower.ts';
import { type Committed, WRITE_TIMEOUT_MS } from '../writer.ts';
import { CLAIM_OUTCOMES, LeaseDraft, type LeaseEdit } from './lease-draft.ts';

/** A transaction takes no more edits after this long, since each claim is a search and other replicas wait for the lock. */
const LONGEST_DRAFT_MS = 100;
/** Nothing waits for a sweep, so it goes in small steps, and leaves the lock and the event loop free between them. */
const SWEEP = { everyMs: 5000, claimsPerStep: 100, restMs: 10 };

type Group = readonly LeaseEdit<unknown>[];

async function runEdits(group: Group, draft: LeaseDraft): Promise<Outcome<unknown>[]> {
  const outcomes: Outcome<unknown>[] = [];
  const endsAt = performance.now() + LONGEST_DRAFT_MS;
  for await (const edit of urgent.each(group)) {
    try {
      outcomes.push({ result: await edit(draft) });
    } catch (refusal) {
      outcomes.push({ refusal });
    }
    if (performance.now() > endsAt) break;
  }
  return outcomes;
}

/** Stores claims and heartbeats, and clears away the claims that have run out. */
export class LeaseStore {
  readonly claimCounts = new Map(CLAIM_OUTCOMES.map((outcome) => [outcome, 0]));
  private readonly storage: Storage;
  private readonly follower: Follower;

  constructor(storage: Storage, follower: Follower) {
    this.storage = storage;
    this.follower = follower;
  }

  /**
   * A claim's whole way, once the writer has grouped it with those that arrived together. Under the database's write
   * lock, memory catches up with every replica's commits, so `claimHost` can search memory for a free host. It holds
   * that host on a draft, which the next claim sees. The draft is stored, and only after the commit shown and answered.
   */
  commit(group: Group, signal: AbortSignal): Promise<Committed> {
    const { storage, follower, claimCounts } = this;
    return follower.exclusively(async () => {
      for (; ; await follower.catchUp()) {
        signal.throwIfAborted();
        if (follower.lost) continue;
        const stored = await storage.whileLocked(async (locked) => {
          const head = await follower.catchUpUnderLock(locked);
          if (head === undefined) return undefined;
          const draft = new LeaseDraft(follower.snapshot, head.now);
          const outcomes = await runEdits(group, draft);
          return { draft, outcomes, position: await locked.writeLeases(head.position, [...draft.changes.values()]) };
        }, signal);
        if (stored === undefined) continue;
        const { draft, outcomes, position } = stored;
        follower.showLeases(draft.changes.values(), position);
        for (const outcome of draft.outcomes) claimCounts.set(outcome, (claimCounts.get(outcome) ?? 0) + 1);
        return { outcomes, hasStored: draft.changes.size > 0 };
      }
    });
  }

  /** An expired claim holds nothing, so a sweep that fails waits for the next, and is no failed write. */
  async sweepUntil(stopped: AbortSignal): Promise<void> {
    while (await sleep(SWEEP.everyMs, true, { signal: stopped }).catch(() => false))
      await this.sweep(stopped).catch(() => {});
  }

  private async sweep(stopped: AbortSignal): Promise<void> {
    const expired = await ordinary.run(this.follower.snapshot.leases.withExpiredClaims());
    for (const profileIds of chunks(expired, SWEEP.claimsPerStep)) {
      await sleep(SWEEP.restMs, undefined, { signal: stopped });
      function dropAll(draft: LeaseDraft): void {
        for (const id of profileIds) draft.dropExpiredClaim(id);
      }
      await this.commit([dropAll], AbortSignal.timeout(WRITE_TIMEOUT_MS));
    }
  }
}
