import type { VNode } from 'preact';

/** What is gained is striped, and is in the figures too. */
export function Score({ now, after = now }: { now: number; after?: number }): VNode {
  return (
    <>
      <svg class="bar" aria-hidden="true">
        <line class="gain" x1={`${now * 100}%`} x2={`${Math.max(now, after) * 100}%`} y1="50%" y2="50%" />
        <rect width={`${now * 100}%`} height="100%" />
      </svg>
      <span class="figures">
        {now.toFixed(2)}
        {after.toFixed(2) !== now.toFixed(2) && <strong> → {after.toFixed(2)}</strong>}
      </span>
    </>
  );
}
