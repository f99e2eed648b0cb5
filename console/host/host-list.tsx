import type { VNode } from 'preact';
import { api, type Schemas } from '../api/client.ts';
import { bodyOf } from '../api/failure.ts';
import { useReply } from '../api/use-reply.ts';
import { Field, options, Select } from '../parts/fields.tsx';
import { type HostState, STATES, StateBadges } from '../parts/host-state.tsx';
import { Labels } from '../parts/labels.tsx';
import { Empty, Loaded, NoHosts, Warnings } from '../parts/states.tsx';
import { desktopText } from '../parts/timing.ts';
import { change, href } from '../route.ts';
import { cursorBefore, within } from './prefix.ts';

const PAGE_SIZE = 25;

function HostRow({ id, name, labels, available, state, hdr, desktopMode }: Schemas['OutputSummary']): VNode {
  return (
    <li>
      <span>
        <a href={href('host', id)}>{id}</a> <small class="muted">{name}</small>
      </span>
      <StateBadges state={state} also={!available && 'unavailable'} />
      <span class="muted">{desktopText({ desktopMode, hdr })}</span>
      <Labels labels={labels} />
    </li>
  );
}

export function HostList({ query }: { query: URLSearchParams }): VNode {
  const [prefix, selector, after] = [query.get('id') ?? '', query.get('selector') ?? '', query.get('after') ?? ''];
  const state = (query.get('state') || undefined) as HostState | undefined;
  const listing = { selector: selector || undefined, state, cursor: after || cursorBefore(prefix), limit: PAGE_SIZE };
  const reply = useReply(
    async (signal) => within(prefix, bodyOf(await api.GET('/outputs', { params: { query: listing }, signal }))),
    [prefix, selector, state, after],
  );
  const page = (cursor: string): string => href('host', '', { id: prefix, selector, state, after: cursor });

  return (
    <div class="stack narrow">
      <div class="heading">
        <h1>Choose a host</h1>
        <p>Open an output to manage its host, and to see its modes and what to add.</p>
      </div>
      <search class="wrapping">
        <Field eager label="Id starts with" value={prefix} onChange={(id) => change({ id, after: '' })} />
        <Field
          label="Label selector"
          placeholder="e.g. region=eu,gpu=t4"
          value={selector}
          onChange={(value) => change({ selector: value, after: '' })}
        />
        <Select label="State" value={state ?? ''} onChange={(value) => change({ state: value, after: '' })}>
          {options({ '': 'Any', ...STATES })}
        </Select>
      </search>
      <Loaded reply={reply} doing="Listing the hosts">
        {({ items, nextCursor, warnings }) => (
          <>
            <Warnings warnings={warnings} />
            {items.length > 0 ? (
              <ul class="panel hosts" aria-label="Outputs">
                {items.map((item) => (
                  <HostRow key={item.id} {...item} />
                ))}
              </ul>
            ) : prefix || selector || state || after ? (
              <Empty title={after ? 'No more outputs match' : 'No output matches'}>
                Shorten the id, whose case matters, or change the selector or the state.
              </Empty>
            ) : (
              <NoHosts />
            )}
            <nav class="row apart" aria-label="Pages">
              <span>{after && <a href={page('')}>First page</a>}</span>
              {nextCursor && (
                <a href={page(nextCursor)} onClick={() => scrollTo(0, 0)}>
                  Next page
                </a>
              )}
            </nav>
          </>
        )}
      </Loaded>
    </div>
  );
}
