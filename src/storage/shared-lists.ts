import { createHash } from 'node:crypto';
import { FORMATS } from '../modes/dxgi-formats.ts';
import { ModeList, offerOf } from '../modes/mode-list.ts';
import { sharing } from './sharing.ts';
import { namesOf } from './stored-names.ts';

/** `mode_lists.content`, with formats as SDK numbers and variants as the bits of variants.ts. */
interface ListContent {
  readonly formats: number[];
  readonly offers: { readonly variants: number; readonly formats: number[] }[];
  readonly rows: number[];
}

export function encodeList(list: ModeList): string {
  return JSON.stringify({
    formats: list.formats.map(FORMATS.numberOf),
    offers: list.offers.map(({ variants, formats }) => ({ variants, formats: formats.map(FORMATS.numberOf) })),
    rows: list.rows(),
  } satisfies ListContent);
}

export function hashOfContent(content: string): string {
  return createHash('sha256').update(content).digest('base64url');
}

/** Keeps one ModeList in memory for each distinct content, for as long as some profile holds it. */
export class SharedLists {
  private readonly byHash = new Map<string, WeakRef<ModeList>>();
  private readonly hashes = new WeakMap<ModeList, string>();
  private readonly sharedParts = sharing<Pick<ModeList, 'formats' | 'offers'>>();
  private readonly cleanup = new FinalizationRegistry<string>((hash) => {
    if (this.find(hash) === undefined) this.byHash.delete(hash);
  });

  find(hash: string): ModeList | undefined {
    return this.byHash.get(hash)?.deref();
  }

  hashOf(list: ModeList): string {
    let hash = this.hashes.get(list);
    if (hash === undefined) {
      hash = hashOfContent(encodeList(list));
      this.hashes.set(list, hash);
    }
    return hash;
  }

  /** The one list that has the same content as this. */
  share(list: ModeList): ModeList {
    const hash = this.hashOf(list);
    return this.find(hash) ?? this.remember(hash, list);
  }

  load(hash: string, content: string): ModeList {
    return this.find(hash) ?? this.remember(hash, this.decode(content));
  }

  /** From here on `find` knows none of the present lists, so each is read from the database again. */
  forget(): void {
    this.byHash.clear();
  }

  private decode(text: string): ModeList {
    const { formats, offers, rows }: ListContent = JSON.parse(text);
    const shared = this.sharedParts(JSON.stringify([formats, offers]), () => ({
      formats: namesOf(FORMATS, formats),
      offers: offers.map((offer) => offerOf(offer.variants, namesOf(FORMATS, offer.formats))),
    }));
    return new ModeList(shared.formats, shared.offers, rows);
  }

  private remember(hash: string, list: ModeList): ModeList {
    this.byHash.set(hash, new WeakRef(list));
    this.hashes.set(list, hash);
    this.cleanup.register(list, hash);
    return list;
  }
}
