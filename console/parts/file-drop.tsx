import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

interface Props {
  readonly label: string;
  readonly hint: string;
  readonly file: File | undefined;
  readonly onChange: (file: File | undefined) => void;
}

/** Takes a file that is dropped or pasted anywhere on the page, or chosen in the browser's dialog. */
export function FileDrop({ label, hint, file, onChange }: Props): VNode {
  const [over, setOver] = useState(false);

  useLayoutEffect(() => {
    function receive(event: DragEvent | ClipboardEvent): void {
      const data = 'dataTransfer' in event ? event.dataTransfer : event.clipboardData;
      if (!data?.types.includes('Files')) return;
      event.preventDefault();
      setOver(event.type === 'dragover');
      // The files show only once they are let go.
      if (data.files[0]) onChange(data.files[0]);
    }
    const controller = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop', 'paste'] as const)
      addEventListener(type, receive, { signal: controller.signal });
    return () => controller.abort();
  }, [onChange]);

  function choose(input: HTMLInputElement): void {
    onChange(input.files?.[0] ?? file);
    // So that the same file can be chosen again, once it is mended.
    input.value = '';
  }

  return (
    <div>
      <label class={over ? 'drop over' : 'drop'}>
        <input type="file" class="unseen" onChange={({ currentTarget }) => choose(currentTarget)} />
        <strong>{label}</strong>
        <small>{hint}</small>
      </label>
      {file && (
        <p class="row apart chosen">
          <code>{file.name}</code>
          <button type="button" class="link" onClick={() => onChange(undefined)}>
            Remove
          </button>
        </p>
      )}
    </div>
  );
}
