import btree from 'sorted-btree';

/** A map that keeps its ids in byte order. */
export type SortedMap<Value> = InstanceType<typeof btree.default<string, Value>>;

// Node gives a CommonJS module's exports as its default export; bundlers give the class itself.
const BTree: typeof btree.default = btree.default ?? btree;

function compareIds(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function sortedMap<Value>(): SortedMap<Value> {
  return new BTree<string, Value>(undefined, compareIds);
}

export interface Page<Item> {
  readonly items: Item[];
  /** The last item's id, if more follow. */
  readonly nextCursor: string | null;
}

export interface PageWish {
  readonly cursor?: string;
  readonly limit?: number;
}

export const DEFAULT_PAGE_SIZE = 100;

/** Up to `limit` items, from the values whose id comes after `cursor`. A value that gives no item is passed over. */
export function pageOf<Value, Item>(
  map: SortedMap<Value>,
  { cursor = '', limit = DEFAULT_PAGE_SIZE }: PageWish,
  itemOf: (value: Value) => Item | undefined,
): Page<Item> {
  const found: [id: string, item: Item][] = [];
  // An iterator would take several times as long to pass over a fleet.
  map.forRange(cursor, map.maxKey() ?? cursor, true, (id, value) => {
    const item = itemOf(value);
    if (item !== undefined && id !== cursor) found.push([id, item]);
    return found.length > limit ? { break: 0 } : undefined;
  });
  const nextCursor = found.length > limit ? (found[limit - 1]?.[0] as string) : null;
  return { items: found.slice(0, limit).map(([, item]) => item), nextCursor };
}
