import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';

export function CurlCall({ call }: { call: string }): VNode {
  const code = useRef<HTMLElement>(null);
  const [outcome, setOutcome] = useState({ call: '', text: '' });

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(call);
      setOutcome({ call, text: 'Copied' });
    } catch {
      // Over plain HTTP a page has no clipboard, except on localhost.
      if (code.current) getSelection()?.selectAllChildren(code.current);
      setOutcome({ call, text: 'Selected: now copy it' });
    }
  }

  return (
    <div class="curl">
      <code ref={code}>{call}</code>
      <button type="button" aria-live="polite" onClick={copy}>
        {outcome.call === call ? outcome.text : 'Copy'}
      </button>
    </div>
  );
}
