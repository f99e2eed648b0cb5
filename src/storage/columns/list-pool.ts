import type { ModeList } from '../../modes/mode-list.ts';
import { contentPieces, encodeList, hashOfContent } from './list-content.ts';

/** Keeps one ModeList in memory for each distinct content, for as long as some profile holds it. */
export class ListPool {
  /** The hashes of lists in memory that the database may have lost. A reader checks each of them once. */
  unchecked = new Set<string>();
  private readonly byHash = new Map<string, WeakRef<ModeList>>();
  private readonly hashes = new WeakMap<ModeList, string>();
  private readonly cleanup = new FinalizationRegistry<string>((hash) => {
    if (this.find(hash) === undefined) this.byHash.delete(hash);
  });

  find(hash: string): ModeList | undefined {
    return this.byHash.get(hash)?.deref();
  }

  hashOf(list: ModeList): string {
    let hash = this.hashes.get(list);
    if (hash === undefined) {
      hash = hashOfContent([...contentPieces(list)].join(''));
      this.hashes.set(list, hash);
    }
    return hash;
  }

  /** Does the work of `hashOf` ahead of it, without holding the event loop. */
  async prepare(list: ModeList): Promise<void> {
    if (!this.hashes.has(list)) this.hashes.set(list, hashOfContent(await encodeList(list)));
  }

  /** The one list that has the same content as this. */
  share(list: ModeList, hash = this.hashOf(list)): ModeList {
    const known = this.find(hash);
    if (known) return known;
    this.byHash.set(hash, new WeakRef(list));
    this.hashes.set(list, hash);
    this.cleanup.register(list, hash);
    return list;
  }

  markAllUnchecked(): void {
    this.unchecked = new Set(this.byHash.keys());
  }
}
