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

/** Up to `limit` ids that come after `cursor`, and whose values pass `test`. */
export function pageOf<Value>(
  map: SortedMap<Value>,
  cursor: string,
  limit: number,
  test: (value: Value) => boolean,
): Page<string> {
  const ids: string[] = [];
  // An iterator takes a fifth longer to pass over 100,000 ids.
  map.forRange(cursor, map.maxKey() ?? cursor, true, (id, value) => {
    if (test(value) && id !== cursor) ids.push(id);
    return ids.length > limit ? { break: 0 } : undefined;
  });
  return { items: ids.slice(0, limit), nextCursor: ids.length > limit ? (ids[limit - 1] as string) : null };
}
