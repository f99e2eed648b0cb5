import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { byKind } from '../parts/catalogue.ts';
import { Field } from '../parts/fields.tsx';
import { counted, timingText } from '../parts/timing.ts';
import { change } from '../route.ts';
import type { Host } from './load-host.ts';
import { Score } from './score.tsx';

type Served = Host['served'][number];

interface Props {
  readonly host: Host;
  readonly ticked: readonly string[];
  readonly advised: readonly Served[];
}

export function ClientBars({ host: { catalogue, served }, ticked, advised }: Props): VNode {
  // Those that came ticked in the URL stay on top, and in the list even if they are typed screens.
  const [linked] = useState(ticked);
  const [sought, setSought] = useState('');
  const found = catalogue.filter(({ name }) => name.toLowerCase().includes(sought.toLowerCase()));
  const strangers = ticked.filter((id) => !catalogue.some((client) => client.id === id));
  const first = [...new Set([...linked, ...strangers])];
  const groups = byKind(found.filter(({ id }) => !first.includes(id))).map(
    ([heading, clients]) => [heading, clients.map(({ id }) => id)] as const,
  );

  function tick(ids: readonly string[], on: boolean): void {
    const others = ticked.filter((id) => !ids.includes(id));
    change({ client: on ? [...others, ...ids] : others });
  }

  function row(id: string): VNode {
    const device = catalogue.find((client) => client.id === id);
    const advice = advised.find(({ client }) => client === id);
    const now = (advice ?? served.find(({ client }) => client === id))?.now;
    return (
      <label key={id} class="client">
        <input type="checkbox" checked={ticked.includes(id)} onChange={(e) => tick([id], e.currentTarget.checked)} />
        <span>
          {device?.name ?? id} <small class="muted">{device && timingText(device)}</small>
        </span>
        {(device || advice) && <Score now={now?.fit?.score ?? 0} after={advice?.after?.fit?.score} />}
      </label>
    );
  }

  return (
    <section class="panel stack">
      <div class="row apart">
        <h2>Score for each client</h2>
        <span class="muted">{counted(ticked.length, 'client')} ticked</span>
      </div>
      <Field eager label="Find a client" value={sought} onChange={setSought} />
      {found.length === 0 && <p class="muted">No device has that in its name. Try less of it.</p>}
      <div class="clients">
        {[['Chosen', first] as const, ...groups]
          .filter(([, ids]) => ids.length > 0)
          .map(([heading, ids]) => {
            const all = ids.every((id) => ticked.includes(id));
            return (
              <div key={heading}>
                <div class="row apart kind">
                  <h3>{heading}</h3>
                  <button type="button" class="link" onClick={() => tick(ids, !all)}>
                    {all ? 'Untick all' : 'Tick all'}
                    <span class="unseen"> {heading}</span>
                  </button>
                </div>
                {ids.map(row)}
              </div>
            );
          })}
      </div>
    </section>
  );
}
