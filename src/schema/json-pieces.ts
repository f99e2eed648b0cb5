/** JSON too long for one string, or for one turn of the event loop. */

/** Stands in a value for an array that is made only while it is written, a slice at a time. */
export class SlicedArray<T> {
  readonly slices: Iterable<readonly T[]>;

  constructor(slices: Iterable<readonly T[]>) {
    this.slices = slices;
  }

  map<U>(change: (item: T) => U): SlicedArray<U> {
    return new SlicedArray(eachMapped(this.slices, (slice) => slice.map(change)));
  }
}

/** Turns a type's arrays into ones that may be sliced. */
export type Sliced<T> = T extends readonly (infer Item)[]
  ? readonly Sliced<Item>[] | SlicedArray<Item>
  : T extends object
    ? { [Key in keyof T]: Sliced<T[Key]> }
    : T;

/** `map`, one item at a time. */
export function* eachMapped<T, U>(items: Iterable<T>, change: (item: T) => U): Generator<U> {
  for (const item of items) yield change(item);
}

/** Writes an array, or anything that slices like one, so many items at a time. */
export function inSlices<T>(items: Pick<readonly T[], 'length' | 'slice'>, size = 512): SlicedArray<T> {
  const starts = Array.from({ length: Math.ceil(items.length / size) }, (_, slice) => slice * size);
  return new SlicedArray(eachMapped(starts, (start) => items.slice(start, start + size)));
}

const PIECE_LENGTH = 64 * 1024;

export function holdsSlices(value: unknown): value is object {
  return value instanceof SlicedArray || (value instanceof Object && Object.values(value).some(holdsSlices));
}

function* fragments(value: unknown): Generator<string> {
  if (!holdsSlices(value)) return yield JSON.stringify(value);
  const isArray = Array.isArray(value) || value instanceof SlicedArray;
  let written = 0;
  const comma = (): string => (written++ > 0 ? ',' : '');
  yield isArray ? '[' : '{';
  if (value instanceof SlicedArray) {
    for (const slice of value.slices) if (slice.length > 0) yield comma() + JSON.stringify(slice).slice(1, -1);
  } else {
    for (const [key, member] of Object.entries(value)) {
      if (member === undefined) continue;
      yield isArray ? comma() : `${comma()}${JSON.stringify(key)}:`;
      yield* fragments(member);
    }
  }
  yield isArray ? ']' : '}';
}

/** The text that JSON.stringify would give if the arrays were whole. Only the last piece is under 64 KiB. */
export function* jsonPieces(value: unknown): Generator<string> {
  let piece = '';
  for (const fragment of fragments(value)) {
    piece += fragment;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  if (piece !== '') yield piece;
}
