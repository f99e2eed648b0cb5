import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api, fileBody } from '../api/client.ts';
import { bodyOf } from '../api/failure.ts';
import { useToken } from '../api/token.ts';
import { useAction } from '../api/use-action.ts';
import { FileDrop } from '../parts/file-drop.tsx';
import { Refusal, Warnings } from '../parts/states.tsx';
import { TARGETS, type Wishes } from './wishes.ts';

const PATH = '/outputs/{id}/advice/{target}';

interface Saved {
  readonly name: string;
  readonly warnings: string[];
}

/** A plain link could carry no token, so the file is fetched and then handed to the browser. */
async function download(id: string, { target, ...query }: Wishes, present: File | undefined): Promise<Saved> {
  const request = { params: { path: { id, target }, query }, parseAs: 'blob' } as const;
  const reply = await (present ? api.POST(PATH, { ...request, ...fileBody(present) }) : api.GET(PATH, request));
  const { headers } = reply.response;
  const link = document.createElement('a');
  link.href = URL.createObjectURL(bodyOf(reply));
  link.download = /filename="?([^";]+)/.exec(headers.get('content-disposition') ?? '')?.[1] ?? target;
  link.click();
  // Some browsers read it only once the person has chosen a folder.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return { name: link.download, warnings: JSON.parse(headers.get('modematch-warnings') ?? '[]') };
}

/** `warned` holds the warnings that are on the page already. */
export function Download({ id, wishes, warned }: { id: string; wishes: Wishes; warned?: string[] }): VNode {
  const [present, setPresent] = useState<File>();
  const { data: saved, failure, busy, run } = useAction<Saved>([JSON.stringify(wishes), present, useToken()]);
  return (
    <>
      <FileDrop
        label={`Drop the host's present ${TARGETS[wishes.target].file}`}
        hint="Optional. The modes are added to it, and all else is kept."
        file={present}
        onChange={setPresent}
      />
      <div class="row">
        <button
          type="button"
          class="primary"
          aria-disabled={busy}
          onClick={() => run(() => download(id, wishes, present))}
        >
          {present ? 'Download the merged file' : 'Download a new file'}
        </button>
        <p role="status">{busy ? 'Writing…' : saved && `Downloaded ${saved.name}.`}</p>
      </div>
      <Warnings warnings={saved?.warnings.filter((warning) => !warned?.includes(warning))} />
      {failure && <Refusal failure={failure} />}
    </>
  );
}
