import type { VNode } from 'preact';

export function Labels({ labels = {} }: { labels?: Record<string, string> }): VNode {
  return (
    <span class="labels">
      {Object.entries(labels).map(([key, value]) => (
        <span key={key} class="tag" title={`${key}=${value}`}>
          {key}={value}
        </span>
      ))}
    </span>
  );
}
