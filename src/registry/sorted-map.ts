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

/** Up to `limit` values that pass `test`, from those whose id comes after `cursor`. */
export function pageOf<Value>(
  map: SortedMap<Value>,
  cursor: string,
  limit: number,
  test: (value: Value) => boolean,
): Page<Value> {
  const items: Value[] = [];
  let lastId = cursor;
  for (const [id, value] of map.entries(cursor)) {
    if (id === cursor || !test(value)) continue;
    if (items.length === limit) return { items, nextCursor: lastId };
    items.push(value);
    lastId = id;
  }
  return { items, nextCursor: null };
}
