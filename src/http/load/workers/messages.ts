/** What passes between threads. A copy loses its class, so Buffers, ModeLists and Problems are made again. */
import { FORMATS, type Format } from '../../../modes/dxgi-formats.ts';
import { ModeList, offerOf } from '../../../modes/mode-list.ts';
import type { Problem } from '../../../problems.ts';

export interface Call {
  readonly name: string;
  readonly args: unknown;
}

export type TaskReply = { readonly result: unknown } | Pick<Problem, 'reason' | 'message' | 'extensions'>;

/** Formats go as their SDK numbers, since the matcher is quick only with the names that `FORMATS` holds. */
interface PackedList {
  readonly formats: number[];
  readonly offers: [variants: number, ...formats: number[]][];
  readonly rows: Uint32Array;
}

function mapMembers(value: unknown, change: (member: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map(change);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, change(member)]));
}

export function pack(value: unknown): unknown {
  if (value instanceof Uint8Array) return value;
  if (!(value instanceof ModeList)) return mapMembers(value, pack);
  return {
    formats: value.formats.map(FORMATS.numberOf),
    offers: value.offers.map(({ variants, formats }) => [variants, ...formats.map(FORMATS.numberOf)]),
    rows: Uint32Array.from(value.rows()),
  } satisfies PackedList;
}

function isPackedList(value: unknown): value is PackedList {
  return (value as Partial<PackedList> | undefined)?.rows instanceof Uint32Array;
}

export function unpack(value: unknown): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.length);
  if (!isPackedList(value)) return mapMembers(value, unpack);
  const names = (numbers: number[]): Format[] => numbers.map((number) => FORMATS.nameOf(number) as Format);
  const offers = value.offers.map(([variants, ...formats]) => offerOf(variants, names(formats)));
  return new ModeList(names(value.formats), offers, value.rows);
}
