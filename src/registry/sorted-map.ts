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
  const items: Item[] = [];
  let lastId = cursor;
  for (const [id, value] of map.entries(cursor)) {
    const item = itemOf(value);
    if (item === undefined || id === cursor) continue;
    if (items.length === limit) return { items, nextCursor: lastId };
    items.push(item);
    lastId = id;
  }
  return { items, nextCursor: null };
}
