import type { VNode } from 'preact';

/** What is gained or lost is striped, and is in the figures too. A file loses by a mode that it cannot hold. */
export function Score({ now, after }: { now: number; after: number }): VNode {
  const change = after < now ? 'loss' : 'gain';
  return (
    <>
      <svg class={`bar ${change}`} aria-hidden="true">
        <line x1={`${now * 100}%`} x2={`${after * 100}%`} y1="50%" y2="50%" />
        <rect width={`${Math.min(now, after) * 100}%`} height="100%" />
      </svg>
      <span class="figures">
        {now.toFixed(2)}
        {after.toFixed(2) !== now.toFixed(2) && <strong class={change}> → {after.toFixed(2)}</strong>}
      </span>
    </>
  );
}
