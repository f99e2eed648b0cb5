import type { VNode } from 'preact';
import { api, fileBody, type Schemas } from '../api/client.ts';
import { bodyOf } from '../api/failure.ts';
import { useToken } from '../api/token.ts';
import { type Action, useAction } from '../api/use-action.ts';
import { useReply } from '../api/use-reply.ts';
import { ModeGrid } from '../parts/mode-grid.tsx';
import { Loaded, Refusal, Warnings } from '../parts/states.tsx';
import { counted, desktopText } from '../parts/timing.ts';
import { href } from '../route.ts';

type Result = Schemas['ImportResult'];
export type Driver = Schemas['Driver'];

interface Upload {
  readonly file: Blob;
  readonly id: string;
  readonly labels: string;
  readonly driver?: Driver;
}

const outputsOf = ({ profile }: Result): Schemas['Output'][] => profile.adapters.flatMap(({ outputs }) => outputs);

/** `keep` spares the name and labels of a host that is replaced. */
async function send(upload: Upload, how: 'try' | 'add' | 'replace', signal?: AbortSignal): Promise<Result> {
  const { file, id, labels, driver } = upload;
  const label = labels.split(/\s*,\s*/).filter(Boolean);
  const query = { label, driver, keep: true, dryRun: how === 'try' };
  const params = { path: { id }, query, header: how === 'add' ? { 'if-none-match': '*' } : {} };
  return bodyOf(await api.PUT('/profiles/{id}/import', { params, ...fileBody(file), signal }));
}

const focus = (element: HTMLElement | null): void => element?.focus();

/** One button serves all states until the link takes its place, so the keyboard's focus is never lost. */
function Store({ upload, action, summary }: { upload: Upload; action: Action<Result>; summary: string }): VNode {
  const { data: stored, failure, busy, run } = action;
  const taken = failure?.reason === 'precondition-failed';
  return (
    <>
      <div class="panel row apart">
        <p role="status">
          {stored ? <strong>Stored as {upload.id}.</strong> : summary}
          {taken && <strong> {upload.id} exists already. Replacing it keeps its name and labels.</strong>}
        </p>
        {stored ? (
          <a class="button primary" href={href('host', outputsOf(stored)[0]?.id)} ref={focus}>
            Open the host
          </a>
        ) : (
          <button
            type="button"
            class="primary"
            aria-disabled={busy}
            // Neither a double click nor a held key may answer the question that its first half raised.
            onClick={({ detail }) => detail < 2 && run(() => send(upload, taken ? 'replace' : 'add'))}
            onKeyDown={(event) => event.repeat && event.key === 'Enter' && event.preventDefault()}
          >
            {busy ? 'Storing…' : taken ? `Replace ${upload.id}` : `Store as ${upload.id}`}
          </button>
        )}
      </div>
      {failure && !taken && <Refusal failure={failure} />}
    </>
  );
}

export function Preview(upload: Upload): VNode {
  const inputs = [upload.file, upload.id, upload.labels, upload.driver];
  const reply = useReply((signal) => send(upload, 'try', signal), inputs);
  const action = useAction<Result>([...inputs, useToken()]);
  return (
    <Loaded reply={reply} doing="Reading the file">
      {(result) => (
        <>
          <Warnings warnings={result.warnings} />
          <Store
            upload={upload}
            action={action}
            summary={`Read as “${result.source}”, with ${counted(outputsOf(result).length, 'output')}.`}
          />
          {outputsOf(result).map(({ id = '', name, desktopMode, hdr, modes }, index) => (
            <details key={index} class="panel" open={index === 0}>
              <summary>
                <strong>{name ?? id}</strong> · {desktopText({ desktopMode, hdr: hdr ?? undefined })}
              </summary>
              <ModeGrid name={id} modes={modes} />
            </details>
          ))}
        </>
      )}
    </Loaded>
  );
}
