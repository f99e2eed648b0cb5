import type { VNode } from 'preact';
import { api, type Schemas } from '../api/client.ts';
import { bodyOf } from '../api/failure.ts';
import { useReply } from '../api/use-reply.ts';
import type { Client } from '../parts/catalogue.ts';
import { Field } from '../parts/fields.tsx';
import { Loaded, NoHosts, Warnings } from '../parts/states.tsx';
import { change } from '../route.ts';
import { KindGrid } from './kind-grid.tsx';
import { Totals } from './totals.tsx';

/** One device for each common shape and rate. */
const COMMON_DEVICES = [
  'iphone-15-pro',
  'pixel-9',
  'steam-deck-oled',
  'rog-ally',
  'ipad-air-11',
  'macbook-pro-14',
  '1080p-tv',
  '4k-tv-60-hz',
  '1440p-165-hz',
];

type Fleet = Schemas['FleetOverview'] & { readonly devices: Client[] };

async function loadFleet(selector: string, signal: AbortSignal): Promise<Fleet> {
  const [overview, { items }] = await Promise.all([
    api.GET('/fleet', { params: { query: { selector: selector || undefined } }, signal }).then(bodyOf),
    api.GET('/clients', { signal }).then(bodyOf),
  ]);
  return { ...overview, devices: COMMON_DEVICES.flatMap((id) => items.filter((client) => client.id === id)) };
}

export function FleetView({ query }: { query: URLSearchParams }): VNode {
  const selector = query.get('selector') ?? '';
  const reply = useReply((signal) => loadFleet(selector, signal), [selector]);
  return (
    <div class="stack narrow">
      <div class="row apart">
        <div class="heading">
          <h1>The fleet</h1>
          <p>Which hosts are free, and which kinds serve which devices badly.</p>
        </div>
        <search class="fleet-filter">
          <Field
            label="Label selector"
            placeholder="e.g. region=eu"
            value={selector}
            onChange={(value) => change({ selector: value })}
          />
        </search>
      </div>
      <Loaded reply={reply} doing="Counting the hosts">
        {(fleet) => (
          <>
            <Warnings warnings={fleet.warnings} />
            <Totals hosts={fleet.hosts} selector={selector} />
            <small class="muted">A free host is one that a claim can get.</small>
            {fleet.kindCount > 0 ? (
              <KindGrid {...fleet} limit={Number(query.get('limit')) || 0} />
            ) : (
              <NoHosts selector={selector} />
            )}
          </>
        )}
      </Loaded>
    </div>
  );
}
