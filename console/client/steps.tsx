import type { VNode } from 'preact';
import { api, type Schemas } from '../api/client.ts';
import { bodyOf } from '../api/failure.ts';
import { useReply } from '../api/use-reply.ts';
import { limitsOf } from '../parts/limits.ts';
import { Loaded } from '../parts/states.tsx';
import { counted } from '../parts/timing.ts';
import type { Search } from './search.ts';

const MEMBERS: Record<Schemas['StepMember'], string> = {
  format: 'Format',
  scanlineOrdering: 'Scanlines',
  scaling: 'Scaling',
  resolution: 'Best size for',
  refreshRate: 'Best rate for',
  align: 'Sides aligned to',
  maxSize: 'Largest size',
};

const SOURCES: Record<Schemas['TargetSource'], string> = {
  request: 'as asked',
  desktop: 'from the desktop',
  'default-desktop': "from the primary output's desktop",
  'assumed-desktop': 'from an assumed desktop',
  policy: 'by the policy',
  output: "by the output's limits",
};

/** The steps of `explain`, from asking one output what the fleet was asked. */
export function Steps({ id, search }: { id: string; search: Search }): VNode {
  const { client, policy = 'streaming', device, rotate } = search;
  const query = { client, policy, device, rotate, ...limitsOf(search), explain: true };
  const reply = useReply(
    (signal) => api.GET('/outputs/{id}/closest-match', { params: { path: { id }, query }, signal }).then(bodyOf),
    [id, JSON.stringify(query)],
  );
  return (
    <Loaded reply={reply} doing="Asking the host">
      {({ steps = [] }) => (
        <ol class="steps">
          {steps.map(({ member, target, source, candidates }) => (
            <li key={member}>
              {MEMBERS[member]} <code>{target.replace(/^DXGI_(FORMAT|MODE_SCALING|MODE_SCANLINE_ORDER)_/, '')}</code>,{' '}
              {SOURCES[source]}: {counted(candidates, 'mode')} left
            </li>
          ))}
        </ol>
      )}
    </Loaded>
  );
}
