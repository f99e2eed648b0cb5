import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Schemas } from '../api/client.ts';
import type { Reply } from '../api/use-reply.ts';
import { byKind, type Client } from '../parts/catalogue.ts';
import { Field } from '../parts/fields.tsx';
import { Refusal } from '../parts/states.tsx';
import { counted, timingText } from '../parts/timing.ts';
import { change } from '../route.ts';
import { Score } from './score.tsx';

const scoreOf = (match: Schemas['ClientAdvice']['now']): number => match?.fit?.score ?? 0;

interface Props {
  readonly catalogue: readonly Client[];
  /** How the host serves the whole catalogue as it is. */
  readonly today: Reply<Schemas['Advice']>;
  readonly ticked: readonly string[];
  readonly advised: Schemas['Advice']['clients'];
}

export function ClientBars({ catalogue, today, ticked, advised }: Props): VNode {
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
    const served = advice ?? today.data?.clients.find(({ client }) => client === id);
    return (
      <label key={id} class="client">
        <input type="checkbox" checked={ticked.includes(id)} onChange={(e) => tick([id], e.currentTarget.checked)} />
        <span>
          {device?.name ?? id} <small class="muted">{device && timingText(device)}</small>
        </span>
        {served && <Score now={scoreOf(served.now)} after={scoreOf(advice ? advice.after : served.now)} />}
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
      {today.failure && <Refusal failure={today.failure} retry={today.retry} />}
      <div class="clients" aria-busy={today.loading}>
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
