/** The last word between outputs that serve a client alike, as a number for each slot: a search compares thousands. */
import { sortedMap } from '../sorted-map.ts';

/** Lower comes first. Of two equal keys the lower id does. */
export type TieKey = (slot: number) => number;

/** MurmurHash3's last step, after which each bit depends on every other. */
function mix(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** It has no secret seed, since every replica must give one order. */
function hashOf(text: string): number {
  let hash = text.length;
  for (let at = 0; at < text.length; at++) hash = mix(hash ^ text.charCodeAt(at)) + 1;
  return mix(hash);
}

export class TieOrder {
  /** By output id. */
  readonly slots = sortedMap<number>();
  private readonly hashes: number[] = [];
  /** They ascend with the ids. A new id takes one between its neighbours', until none fits. */
  private ranks: number[] = [];
  private isRanked = false;

  add(id: string, slot: number): void {
    this.slots.set(id, slot);
    this.hashes[slot] = hashOf(id);
    this.ranks[slot] = this.isRanked ? this.rankBetweenNeighbours(id) : 0;
  }

  /** By id or, given a text, in an order that the text alone shuffles. */
  keyFor(spread: string | undefined): TieKey {
    const { hashes } = this;
    if (spread !== undefined) {
      const seed = hashOf(spread);
      return (slot) => mix((hashes[slot] as number) ^ seed);
    }
    if (!this.isRanked) {
      // A search under way keeps the ranks that it began with.
      this.ranks = this.ranks.slice();
      this.slots.forEachPair((_id, slot, rank) => {
        this.ranks[slot] = rank;
      });
      this.isRanked = true;
    }
    const { ranks } = this;
    return (slot) => ranks[slot] as number;
  }

  private rankBetweenNeighbours(id: string): number {
    const neighbours = [this.slots.nextLowerPair(id), this.slots.nextHigherPair(id)];
    const [below, above] = neighbours.map((pair) => pair && this.ranks[pair[1]]);
    if (below === undefined) return (above ?? 0) - 1;
    if (above === undefined) return below + 1;
    const rank = (below + above) / 2;
    this.isRanked = below < rank && rank < above;
    return rank;
  }
}
