/** A host's state: `free` only if a claim can get it. */
import { LONG_LIST_ROWS } from '../../modes/row-blocks.ts';
import { type Output, outputsOf, type Profile } from '../../profile/profile.ts';

export const HOST_STATES = ['free', 'claimed', 'silent', 'drained', 'unavailable'] as const;
export type HostState = (typeof HOST_STATES)[number];
/** That of a host that is alive and has no claim. */
export type IdleState = Exclude<HostState, 'claimed' | 'silent'>;

function hasSizeWithinLimits({ list, maxWidth = Infinity, maxHeight = Infinity }: Output): boolean {
  for (let size = 0; size < list.sizeCount; size++) {
    if (list.sizeWidth(size) <= maxWidth && list.sizeHeight(size) <= maxHeight) return true;
  }
  return false;
}

/** Kept for long lists, which may have 65,536 sizes to pass. */
const usability = new WeakMap<Output, boolean>();

function isUsable(output: Output): boolean {
  const usable = usability.get(output) ?? (output.available && (output.createsModes || hasSizeWithinLimits(output)));
  if (output.list.rowCount >= LONG_LIST_ROWS) usability.set(output, usable);
  return usable;
}

export function idleStateOf(profile: Profile): IdleState {
  if (profile.drained) return 'drained';
  return outputsOf(profile).some(isUsable) ? 'free' : 'unavailable';
}

export function stateAt(now: number, claimedUntil: number, aliveUntil: number, idle: IdleState): HostState {
  const [isClaimed, isSilent] = [now < claimedUntil, now >= aliveUntil];
  if (isClaimed) return isSilent ? 'silent' : 'claimed';
  return isSilent && idle !== 'drained' ? 'silent' : idle;
}
