/** Mutter takes only a whole layout whose monitors touch, do not overlap, and start at 0,0. */

export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export const byPosition = (a: Rectangle, b: Rectangle): number => a.x - b.x || a.y - b.y;

/** What lies beyond a rectangle that is resized follows its edges. */
export function following<Item extends Rectangle>(items: readonly Item[], from: Rectangle, to: Rectangle): Item[] {
  return items.map((item) => ({
    ...item,
    x: item.x + (item.x >= from.x + from.width ? to.width - from.width : 0),
    y: item.y + (item.y >= from.y + from.height ? to.height - from.height : 0),
  }));
}

export function atOrigin<Item extends Rectangle>(items: readonly Item[]): Item[] {
  const [left, top] = [Math.min(...items.map(({ x }) => x)), Math.min(...items.map(({ y }) => y))];
  return items.map((item) => ({ ...item, x: item.x - left, y: item.y - top }));
}

/** The layout that is always valid. */
export function inARow<Item extends Rectangle>(items: readonly Item[]): Item[] {
  const sorted = items.toSorted(byPosition);
  return sorted.map((item, index) => ({
    ...item,
    x: sorted.slice(0, index).reduce((sum, { width }) => sum + width, 0),
    y: 0,
  }));
}
