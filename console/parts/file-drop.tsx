import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

interface Props {
  readonly label: string;
  readonly hint: string;
  readonly file: File | undefined;
  readonly onChange: (file: File | undefined) => void;
}

/** The API's limit. A browser that is still sending may never see the API's refusal. */
const MOST_MIB = 8;

/** A browser refuses to send a file that has since changed on disk. A copy stays what the page showed. */
async function copyOf(file: File): Promise<File> {
  return new File([await file.arrayBuffer()], file.name);
}

/** Takes a file that is dropped or pasted anywhere on the page, or chosen in the browser's dialog. */
export function FileDrop({ label, hint, file, onChange }: Props): VNode {
  const [over, setOver] = useState(false);
  const [fault, setFault] = useState<string>();

  function take(given: File | undefined): void {
    if (given === undefined) return;
    const isTooLarge = given.size > MOST_MIB * 2 ** 20;
    setFault(isTooLarge ? `${given.name} is over ${MOST_MIB} MiB. Give a smaller file.` : undefined);
    if (isTooLarge) return;
    copyOf(given).then(onChange, () => setFault(`${given.name} cannot be read. Give one file, not a folder.`));
  }

  useLayoutEffect(() => {
    function receive(event: DragEvent | ClipboardEvent): void {
      const data = 'dataTransfer' in event ? event.dataTransfer : event.clipboardData;
      if (!data?.types.includes('Files')) return;
      event.preventDefault();
      setOver(event.type === 'dragover');
      // The files show only once they are let go.
      take(data.files[0]);
    }
    const controller = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop', 'paste'] as const)
      addEventListener(type, receive, { signal: controller.signal });
    return () => controller.abort();
  });

  function choose(input: HTMLInputElement): void {
    take(input.files?.[0]);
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
      {fault && (
        <p class="notice bad" role="alert">
          {fault}
        </p>
      )}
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
