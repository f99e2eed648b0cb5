/** What a stream's encoder asks of a mode. The search and the advice take the same options. */
import type { QueryOf } from '../api/client.ts';
import { numberIn } from '../route.ts';

export type Limits = Pick<QueryOf<'/closest-matches'>, 'hdr' | 'align' | 'maxWidth' | 'maxHeight'>;

export function limitsIn(query: URLSearchParams): Limits {
  return {
    hdr: (query.get('hdr') || undefined) as Limits['hdr'],
    align: numberIn(query, 'align'),
    maxWidth: numberIn(query, 'maxWidth'),
    maxHeight: numberIn(query, 'maxHeight'),
  };
}

export function limitsOf({ hdr, align, maxWidth, maxHeight }: Limits): Limits {
  return { hdr, align, maxWidth, maxHeight };
}
