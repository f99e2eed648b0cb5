import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { failureOf } from '../../api/failure.ts';
import { useToken } from '../../api/token.ts';
import { useAction } from '../../api/use-action.ts';
import type { Reply } from '../../api/use-reply.ts';
import { Button } from '../../parts/button.tsx';
import { Refusal, Warnings } from '../../parts/states.tsx';
import type { Host } from '../load-host.ts';
import { LabelEditor } from './label-editor.tsx';
import { Standing } from './standing.tsx';
import { OVERTAKEN, relabel, release, remove, setAvailable, setDrained } from './writes.ts';

interface Props {
  readonly host: Host;
  /** The reply that gave `host`. */
  readonly reply: Reply<Host>;
  readonly onDeleted: () => void;
}

export function ManagePanel({ host, reply, onDeleted }: Props): VNode {
  const { claim, profile } = host;
  const [step, setStep] = useState<'labels' | 'delete'>();
  const editButton = useRef<HTMLButtonElement>(null);
  const action = useAction<string>([useToken()]);
  const busy = action.busy || reply.loading;
  const overtaken = action.failure?.status === OVERTAKEN.status;
  const [drained, available] = [profile.drained ?? false, host.output.available ?? true];

  /** Reads the host again whatever the outcome, since a write that got no answer may have been stored. */
  function write(act: () => Promise<string>, onDone?: () => void): void {
    action.run(async () => {
      const outcome = await act().catch((thrown) => {
        // With no server the reading would fail too, and take the typed labels off the page.
        if (step !== 'labels' || failureOf(thrown).status) reply.retry();
        throw thrown;
      });
      setStep(undefined);
      onDone?.();
      reply.retry();
      return outcome;
    });
  }

  /** Also for a button that its press removes, so that the keyboard's focus stays in the panel. */
  function close(): void {
    setStep(undefined);
    editButton.current?.focus();
  }

  function pressDelete(): void {
    setStep(step === 'delete' ? undefined : 'delete');
    if (step === 'delete') write(() => remove(host), onDeleted);
  }

  return (
    <section class="panel stack" aria-label="State">
      <div class="row apart">
        <Standing host={host} />
        <div class="row actions">
          {claim && (
            <Button busy={busy} onPress={() => write(() => release(host, claim.id), close)}>
              Release
            </Button>
          )}
          <Button busy={busy} onPress={() => write(() => setDrained(host, !drained))}>
            {drained ? 'Undo the drain' : 'Drain'}
          </Button>
          <Button busy={busy} onPress={() => write(() => setAvailable(host, !available))}>
            {available ? 'Make this output unavailable' : 'Make this output available'}
          </Button>
          <button
            type="button"
            ref={editButton}
            aria-expanded={step === 'labels'}
            onClick={() => setStep(step === 'labels' ? undefined : 'labels')}
          >
            Edit labels
          </button>
          <Button class={step === 'delete' ? 'danger sure' : 'danger'} busy={busy} onPress={pressDelete}>
            {step === 'delete' ? 'Delete for good' : 'Delete'}
          </Button>
        </div>
      </div>
      {step === 'labels' && (
        <LabelEditor
          labels={profile.labels ?? {}}
          busy={busy}
          onSave={(changes) => write(() => relabel(host, changes), close)}
          onCancel={close}
        />
      )}
      {step === 'delete' && (
        <p class="row" role="alert">
          This deletes {profile.id} with all its outputs, and ends any claim on it.
          <button type="button" class="link" onClick={close}>
            Keep it
          </button>
        </p>
      )}
      <p class="outcome" role="status">
        {!step && action.data}
      </p>
      {overtaken ? <Warnings warnings={[OVERTAKEN.detail]} /> : action.failure && <Refusal failure={action.failure} />}
    </section>
  );
}
