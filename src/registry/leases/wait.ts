import { ordinary } from '../../pacer.ts';
import type { Lease } from '../../storage/lease.ts';
import { listsTag } from '../preconditions.ts';
import type { Registry } from '../registry.ts';
import { type Claim, claimIn, claimNotFound, isLiving } from './claims.ts';
import { claimTag, grantIn } from './grants.ts';

export interface TaggedClaim {
  readonly claim: Claim | undefined;
  readonly etag: string;
}

/**
 * One caller's wait for a claim to change. Memory may lag, and a host would undo a stream's mode on its word. So no
 * answer comes from memory that is older than the wait, or than an expiry that it tells of.
 */
export class Wait {
  private readonly registry: Registry;
  private readonly startedAt = performance.now();
  private endsAt: number;
  private wake: (() => void) | undefined;

  constructor(registry: Registry, seconds: number) {
    this.registry = registry;
    this.endsAt = this.startedAt + 1000 * seconds;
  }

  /** The time is up now. */
  end(): void {
    this.endsAt = 0;
    this.wake?.();
  }

  /** The claim, once its host has reported. It throws if the claim has ended. */
  async forDisplay(claimId: string): Promise<Claim> {
    const { claim } = await this.until(
      () => this.registry.snapshot.leases.byClaim.get(claimId),
      (living) => living === undefined || grantIn(living).report !== undefined,
    );
    if (claim === undefined) throw claimNotFound(claimId);
    return claim;
  }

  /** A host's claim or its lack of one, once the tag of that is not among `knownTags`. */
  async forOtherClaim(profileId: string, knownTags: string): Promise<TaggedClaim> {
    const { registry } = this;
    const found = await this.until(
      () => registry.snapshot.findProfile(profileId) && registry.snapshot.leases.of(profileId),
      (living) => !listsTag(knownTags, claimTag(living), true),
    );
    registry.snapshot.profile(profileId);
    return found;
  }

  private async until(find: () => Lease | undefined, isAwaited: (living?: Lease) => boolean): Promise<TaggedClaim> {
    const { registry } = this;
    for (; ; await ordinary.slice()) {
      const { snapshot } = registry;
      const [lease, now, leftMs] = [find(), snapshot.leases.now(), this.endsAt - performance.now()];
      const living = lease && isLiving(snapshot, lease, now) ? lease : undefined;
      const expiredAt = lease && lease.claimedUntil <= now ? lease.claimedUntil - snapshot.leases.clockOffset : 0;
      if (lease && leftMs > 0 && !isAwaited(living)) {
        await this.changeOf(lease.profileId, Math.min(leftMs, living ? living.claimedUntil - now : Infinity));
      } else if (registry.currentAt < Math.max(this.startedAt, expiredAt)) await registry.refresh();
      else return { claim: living && claimIn(snapshot, living, now), etag: claimTag(living) };
    }
  }

  private changeOf(profileId: string, withinMs: number): Promise<void> {
    const { watchers } = this.registry.snapshot.leases;
    return new Promise((resolve) => {
      const wake = (): void => {
        this.wake = undefined;
        clearTimeout(timer);
        watchers.delete(profileId, wake);
        resolve();
      };
      // Node keeps a list of timers for each distinct duration.
      const timer = setTimeout(wake, Math.ceil(withinMs));
      watchers.add(profileId, wake);
      this.wake = wake;
    });
  }
}
