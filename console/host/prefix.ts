/** A search by the start of an id, made of a listing's cursor: the id after which a page begins. */

/** Comes after every id that sorts before the prefix, and before the prefix. No character of an id is above "~". */
export function cursorBefore(prefix: string): string {
  return prefix && `${prefix.slice(0, -1)}${String.fromCharCode(prefix.charCodeAt(prefix.length - 1) - 1)}~`;
}

interface Page<Item> {
  readonly items: Item[];
  readonly nextCursor: string | null;
  readonly warnings?: string[];
}

/** Ends the listing where its ids stop having the prefix. */
export function within<Item extends { id: string }>(prefix: string, page: Page<Item>): Page<Item> {
  const items = page.items.filter(({ id }) => id.startsWith(prefix));
  return { ...page, items, nextCursor: items.length === page.items.length ? page.nextCursor : null };
}
