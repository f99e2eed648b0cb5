import type { VNode } from 'preact';
import { api, type Schemas } from '../api/client.ts';
import { bodyOf } from '../api/failure.ts';
import { useReply } from '../api/use-reply.ts';
import { Labels } from '../parts/labels.tsx';
import { limitsOf } from '../parts/limits.ts';
import { ModeGrid } from '../parts/mode-grid.tsx';
import { Loaded } from '../parts/states.tsx';
import { desktopText } from '../parts/timing.ts';
import { href } from '../route.ts';
import { AdvicePanel } from './advice-panel.tsx';
import { ClientBars } from './client-bars.tsx';
import { type Host, loadHost } from './load-host.ts';
import { type Wishes, wishesOf } from './wishes.ts';

function facts({ output, profile }: Host): string {
  return [profile?.name ?? output.adapter.description, output.name, desktopText(output)].filter(Boolean).join(' · ');
}

function Panels({ id, host, wishes }: { id: string; host: Host; wishes: Wishes }): VNode {
  async function advise(query: Partial<Wishes>, signal: AbortSignal): Promise<Schemas['Advice']> {
    return bodyOf(await api.GET('/outputs/{id}/advice', { params: { path: { id }, query }, signal }));
  }
  // To the API, no client means all of them.
  const forAll = { ...limitsOf(wishes), maxNewModes: 0 };
  const today = useReply((signal) => advise(forAll, signal), [JSON.stringify(forAll)]);
  const advice = useReply(
    async (signal) => (wishes.client.length > 0 ? advise(wishes, signal) : null),
    [JSON.stringify(wishes)],
  );
  return (
    <div class="halves">
      <ClientBars
        catalogue={host.catalogue}
        today={today}
        ticked={wishes.client}
        advised={advice.data?.clients ?? []}
      />
      <div class="stack">
        <AdvicePanel id={id} wishes={wishes} advice={advice} />
        <section class="panel stack">
          <h2>Modes</h2>
          <ModeGrid name={id} modes={host.modes} added={advice.data?.add} />
        </section>
      </div>
    </div>
  );
}

export function HostView({ id, query }: { id: string; query: URLSearchParams }): VNode {
  const reply = useReply((signal) => loadHost(id, signal), [id]);
  return (
    <div class="stack">
      <div class="heading">
        <h1>
          <a href={href('host')}>Hosts</a> / {id}
        </h1>
        {reply.data && <p>{facts(reply.data)}</p>}
        <Labels labels={reply.data?.profile?.labels} />
      </div>
      <Loaded reply={reply} doing="Reading the host">
        {(host) => <Panels id={id} host={host} wishes={wishesOf(query)} />}
      </Loaded>
    </div>
  );
}
