import type { VNode } from 'preact';
import type { Schemas } from '../api/client.ts';

export type HostState = Schemas['HostState'];

export const STATES: Record<HostState, string> = {
  free: 'Free',
  claimed: 'Claimed',
  silent: 'Silent',
  drained: 'Drained',
  unavailable: 'Unavailable',
};

/** `also` is what holds beside the host's state, as for a drained host with a claim, or one output of a free host. */
export function StateBadges({ state, also }: { state: HostState; also?: HostState | false }): VNode {
  const states = new Set<HostState>(also ? [state === 'free' ? also : state, also] : [state]);
  return (
    <span class="labels">
      {[...states].map((each) => (
        <span key={each} class={`state ${each}`}>
          {STATES[each]}
        </span>
      ))}
    </span>
  );
}
