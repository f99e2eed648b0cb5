/** From the view's URL to the advice that it asks for. */
import type { QueryOf, Schemas } from '../api/client.ts';
import { limitsIn } from '../parts/limits.ts';
import { numberIn } from '../route.ts';

export type Target = Schemas['Target'];
export type Wishes = QueryOf<'/outputs/{id}/advice'> & { client: string[]; target: Target };

export const TARGETS: Record<Target, { name: string; file: string }> = {
  'vdd-settings': { name: 'Virtual Display Driver', file: 'vdd_settings.xml' },
  'idd-options': { name: 'IddSampleDriver', file: 'option.txt' },
  parsec: { name: 'Parsec virtual display', file: 'registry export' },
  edid: { name: 'EDID', file: 'EDID' },
  xrandr: { name: 'xrandr script', file: 'xrandr script' },
  sunshine: { name: 'Sunshine remapping', file: 'sunshine.conf' },
};

export function wishesOf(query: URLSearchParams): Wishes {
  const targets = Object.keys(TARGETS) as Target[];
  return {
    client: [...new Set(query.getAll('client'))],
    target: targets.find((target) => target === query.get('target')) ?? 'vdd-settings',
    maxNewModes: numberIn(query, 'maxNewModes'),
    ...limitsIn(query),
  };
}
