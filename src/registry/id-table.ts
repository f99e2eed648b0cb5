import { randomInt } from 'node:crypto';

const FIRST_CAPACITY = 16;

/**
 * Finds a value by its id: a hash table with linear probing. In a Map of 100,000 strings a look-up waits on memory
 * five or six times in a row, which takes longer than the match itself. Here it waits less often.
 */
export class IdTable<Value extends { readonly id: string }> {
  size = 0;
  /** 0 marks a free place. */
  private hashes = new Int32Array(FIRST_CAPACITY);
  private values: (Value | undefined)[] = new Array(FIRST_CAPACITY).fill(undefined);
  private readonly seed = randomInt(2 ** 30);

  get(id: string): Value | undefined {
    return this.values[this.placeOf(id)];
  }

  /** No value with its id may be there. */
  add(value: Value): void {
    if (++this.size * 2 > this.hashes.length) this.grow();
    this.insert(this.hashOf(value.id), value);
  }

  /** Returns the value that it removed. */
  delete(id: string): Value | undefined {
    const place = this.placeOf(id);
    const removed = this.values[place];
    if (removed === undefined) return undefined;
    this.size--;
    this.take(place);
    // Those that follow may have been pushed past this place, so each is placed anew.
    for (let next = this.after(place); this.hashes[next] !== 0; next = this.after(next))
      this.insert(...this.take(next));
    return removed;
  }

  /** FNV-1a, with its high bits folded into the low ones that choose the place. */
  private hashOf(id: string): number {
    let hash = this.seed;
    for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    return hash ^ (hash >>> 15) || 1;
  }

  private after(place: number): number {
    return (place + 1) & (this.hashes.length - 1);
  }

  /** The id's place, or the free one at which the search for it ends. */
  private placeOf(id: string): number {
    const hash = this.hashOf(id);
    for (let place = hash & (this.hashes.length - 1); ; place = this.after(place)) {
      const found = this.hashes[place];
      if (found === 0 || (found === hash && this.values[place]?.id === id)) return place;
    }
  }

  private insert(hash: number, value: Value): void {
    let place = hash & (this.hashes.length - 1);
    while (this.hashes[place] !== 0) place = this.after(place);
    this.hashes[place] = hash;
    this.values[place] = value;
  }

  private take(place: number): [hash: number, value: Value] {
    const taken: [number, Value] = [this.hashes[place] as number, this.values[place] as Value];
    this.hashes[place] = 0;
    this.values[place] = undefined;
    return taken;
  }

  private grow(): void {
    const { hashes, values } = this;
    this.hashes = new Int32Array(hashes.length * 2);
    this.values = new Array(hashes.length * 2).fill(undefined);
    for (let place = 0; place < hashes.length; place++) {
      if (hashes[place] !== 0) this.insert(hashes[place] as number, values[place] as Value);
    }
  }
}
