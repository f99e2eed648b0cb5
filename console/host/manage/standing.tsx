import type { VNode } from 'preact';
import { StateBadges } from '../../parts/host-state.tsx';
import { timingText } from '../../parts/timing.ts';
import type { Host } from '../load-host.ts';

const timeText = (time: string): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

/** A host's state, what that means, and its claim. */
export function Standing({ host }: { host: Host }): VNode {
  const { state, claim, output } = host;
  const drained = host.profile.drained ?? false;
  return (
    <div class="row standing">
      <StateBadges state={state} also={drained && 'drained'} />
      <p>
        {state === 'free' && 'A claim can take this host. '}
        {state === 'silent' && 'Its heartbeat has run out. '}
        {state === 'unavailable' && 'No available output has a mode within its limits. '}
        {(state === 'silent' || state === 'unavailable' || drained) && 'No new claim gets it. '}
        {output.unavailableBy === 'operator' && 'An operator has made this output unavailable. '}
        {output.unavailableBy === 'host' && 'By its last report, this output is unavailable. '}
        {claim && (
          <>
            The claim <strong>{claim.id}</strong> holds it until {timeText(claim.expiresAt)}.
            <small class="muted">
              A screen of {timingText(claim.client)} gets {timingText(claim.mode)} from {claim.outputId}.
            </small>
          </>
        )}
      </p>
    </div>
  );
}
