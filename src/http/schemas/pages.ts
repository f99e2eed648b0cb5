import Type, { type TSchema } from 'typebox';
import { between, label, option } from '../../calls/parameters.ts';
import { DEFAULT_PAGE_SIZE } from '../../registry/snapshot.ts';
import { closed } from '../../schema/mode.ts';
import { HostState, OutputSummary, ProfileSummary } from './registry.ts';

/** How many items of a long reply are written in one piece. With its labels, one can take 25 KB. */
export const ITEMS_AT_ONCE = 16;

export const selector = option(
  Type.String(),
  'A Kubernetes label selector: `k=v`, `k!=v`, `k in (a,b)`, `k notin (a,b)`, `k>8`, `k<8`, `k` or `!k`, joined by commas.',
);

export const state = option(HostState, 'Selects only the hosts in this state.');

export const warnings = Type.Optional(
  Type.Array(Type.String(), { description: 'What in the query is likely a mistake. Left out if nothing is.' }),
);

export const PageQuery = closed({
  label,
  limit: option(between(1, 1000), `The most items to return. Default: ${DEFAULT_PAGE_SIZE}.`),
  cursor: option(Type.String(), 'The `nextCursor` of the page before.'),
  selector,
  state,
});

export function pageOf<Item extends TSchema>(
  title: string,
  item: Item,
  description = 'One page of summaries.',
): Type.TObject<{ items: Type.TArray<Item>; nextCursor: Type.TUnsafe<string | null>; warnings: typeof warnings }> {
  const nextCursor = Type.Unsafe<string | null>({
    type: 'string',
    nullable: true,
    description: 'Null on the last page.',
  });
  return closed(
    { items: Type.Array(item, { description: 'In id order.' }), nextCursor, warnings },
    { title, description },
  );
}

export const ProfilePage = pageOf('ProfilePage', ProfileSummary);
export const OutputPage = pageOf('OutputPage', OutputSummary);
