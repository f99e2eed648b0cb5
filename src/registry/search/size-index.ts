import type { ModeList } from '../../modes/mode-list.ts';

/** The lists that have one size, each with its highest rate at that size. */
export interface SizeEntry<Holder> {
  readonly width: number;
  readonly height: number;
  readonly holders: Holder[];
  readonly topHertz: number[];
}

/** The last row of each size, which has its highest rate. */
function topRows(list: ModeList): number[] {
  return Array.from({ length: list.sizeCount }, (_, size) => list.firstRow(size + 1) - 1);
}

function keyOf(list: ModeList, row: number): string {
  return `${list.width(row)}x${list.height(row)}`;
}

/** From each size in the fleet to the lists that have it. A fleet has far fewer sizes than lists. */
export class SizeIndex<Holder extends { readonly list: ModeList }> {
  private readonly bySize = new Map<string, SizeEntry<Holder>>();

  entries(): SizeEntry<Holder>[] {
    return [...this.bySize.values()];
  }

  add(holder: Holder): void {
    const { list } = holder;
    for (const row of topRows(list)) {
      const key = keyOf(list, row);
      const entry = this.bySize.get(key) ?? {
        width: list.width(row),
        height: list.height(row),
        holders: [],
        topHertz: [],
      };
      entry.holders.push(holder);
      entry.topHertz.push(list.hertz(row));
      this.bySize.set(key, entry);
    }
  }

  remove(holder: Holder): void {
    for (const row of topRows(holder.list)) {
      const key = keyOf(holder.list, row);
      const { holders, topHertz } = this.bySize.get(key) as SizeEntry<Holder>;
      const index = holders.lastIndexOf(holder);
      holders.splice(index, 1);
      topHertz.splice(index, 1);
      if (holders.length === 0) this.bySize.delete(key);
    }
  }
}
