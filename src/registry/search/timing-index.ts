/** From each timing in the fleet to the kinds that list it: by shape, then by size, then by rate. */
import { type Bounds, emptyBounds, include, shapeOf } from '../../modes/bounds.ts';
import type { ModeList } from '../../modes/mode-list.ts';

export interface SizeEntry {
  readonly width: number;
  readonly height: number;
  /** From hertz to kinds' numbers, in no order. */
  readonly holders: Map<number, number[]>;
}

export interface ShapeEntry {
  /** They hold every timing that the shape has had. */
  readonly bounds: Bounds;
  readonly sizes: Map<string, SizeEntry>;
}

export class TimingIndex {
  readonly shapes = new Map<number, ShapeEntry>();

  add(kind: number, list: ModeList): void {
    this.update(list, (holders) => holders.push(kind));
  }

  remove(kind: number, list: ModeList): void {
    this.update(list, (holders) => {
      holders[holders.lastIndexOf(kind)] = holders.at(-1) as number;
      holders.pop();
    });
  }

  /** Changes the holders of each row's timing. Entries are made on the way down, and dropped if left empty. */
  private update(list: ModeList, change: (holders: number[]) => void): void {
    for (let index = 0; index < list.sizeCount; index++) {
      const [width, height] = [list.sizeWidth(index), list.sizeHeight(index)];
      const [shapeKey, sizeKey] = [shapeOf(width, height), `${width}x${height}`];
      const shape: ShapeEntry = this.shapes.get(shapeKey) ?? { bounds: emptyBounds(), sizes: new Map() };
      const size: SizeEntry = shape.sizes.get(sizeKey) ?? { width, height, holders: new Map() };
      for (let row = list.firstRow(index); row < list.firstRow(index + 1); row++) {
        const hz = list.hertz(row);
        const holders = size.holders.get(hz) ?? [];
        change(holders);
        keepIfAny(size.holders, hz, holders, holders.length);
        include(shape.bounds, width, height, hz);
      }
      keepIfAny(shape.sizes, sizeKey, size, size.holders.size);
      keepIfAny(this.shapes, shapeKey, shape, shape.sizes.size);
    }
  }
}

function keepIfAny<Key, Value>(map: Map<Key, Value>, key: Key, value: Value, count: number): void {
  if (count === 0) map.delete(key);
  else map.set(key, value);
}
