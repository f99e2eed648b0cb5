import type { ProfileWrite, Storage } from '../storage/storage.ts';
import type { Follower } from './follower.ts';
import type { Store, Timed } from './writer.ts';

/** A write whose caller has given up while its group waited for the lock is left out. */
function unlessLate({ request: { target, edit }, deadline }: Timed<ProfileWrite>): ProfileWrite {
  return {
    target,
    edit(current) {
      deadline.throwIfAborted();
      return edit(current);
    },
  };
}

/** Stores edits of profiles, and shows them in memory. */
export function profileStore(storage: Storage, follower: Follower): Store<ProfileWrite> {
  return async (group, signal) => {
    if (follower.lost) await follower.exclusively(() => follower.catchUp());
    const commit = await storage.update(group.map(unlessLate), signal);
    // The writes are durable, so nothing may say that they failed for good, or run them again.
    const shown = follower.exclusively(() => follower.showProfiles(commit));
    await shown.catch((cause) => {
      throw new Error('The write is stored, but cannot be read back.', { cause });
    });
    return { outcomes: commit.outcomes, hasStored: commit.changes.length > 0 };
  };
}
