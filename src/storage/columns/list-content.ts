/** `mode_lists.content`. The longest takes 2 MB and tens of milliseconds, so it is written and read in pieces. */

import { createHash } from 'node:crypto';
import { FORMATS } from '../../modes/dxgi-formats.ts';
import { ModeList, offerOf } from '../../modes/mode-list.ts';
import { urgent } from '../../pacer.ts';
import { interning } from '../interning.ts';
import { namesOf } from './mode-record.ts';

/** The members before `rows`, with formats as SDK numbers and variants as the bits of variants.ts. */
interface Opening {
  readonly formats: number[];
  readonly offers: { readonly variants: number; readonly formats: number[] }[];
}

const [BEFORE_ROWS, AFTER_ROWS] = [',"rows":[', ']}'];
const ROWS_PER_PIECE = 2048;
const PIECE_LENGTH = 64 * 1024;

/** The hosts of a fleet have many lists, but few kinds of offer. */
const sharedOpenings = interning<Pick<ModeList, 'formats' | 'offers'>>();

export function hashOfContent(content: string): string {
  return createHash('sha256').update(content).digest('base64url');
}

export function* contentPieces(list: ModeList): Generator<string> {
  const opening: Opening = {
    formats: list.formats.map(FORMATS.numberOf),
    offers: list.offers.map(({ variants, formats }) => ({ variants, formats: formats.map(FORMATS.numberOf) })),
  };
  yield JSON.stringify(opening).slice(0, -1) + BEFORE_ROWS;
  for (let start = 0; start < list.rowCount; start += ROWS_PER_PIECE) {
    const rows = JSON.stringify(list.rows(start, Math.min(start + ROWS_PER_PIECE, list.rowCount)));
    yield (start > 0 ? ',' : '') + rows.slice(1, -1);
  }
  yield AFTER_ROWS;
}

export async function encodeList(list: ModeList): Promise<string> {
  let content = '';
  for await (const piece of urgent.each(contentPieces(list))) content += piece;
  return content;
}

function* numberPieces(text: string): Generator<number[]> {
  for (let start = 0; start < text.length; ) {
    const comma = text.indexOf(',', start + PIECE_LENGTH);
    const end = comma < 0 ? text.length : comma;
    yield JSON.parse(`[${text.slice(start, end)}]`);
    start = end + 1;
  }
}

/** The content must have been checked against its hash. */
export async function decodeList(content: string): Promise<ModeList> {
  const rowsAt = content.indexOf(BEFORE_ROWS);
  const opening: Opening = JSON.parse(`${content.slice(0, rowsAt)}}`);
  const { formats, offers } = sharedOpenings(JSON.stringify(opening), () => ({
    formats: namesOf(FORMATS, opening.formats),
    offers: opening.offers.map((offer) => offerOf(offer.variants, namesOf(FORMATS, offer.formats))),
  }));
  // A number and its comma take at least two characters.
  const rows = new Uint32Array(content.length >> 1);
  let count = 0;
  for await (const numbers of urgent.each(
    numberPieces(content.slice(rowsAt + BEFORE_ROWS.length, -AFTER_ROWS.length)),
  )) {
    rows.set(numbers, count);
    count += numbers.length;
  }
  return new ModeList(formats, offers, rows.subarray(0, count));
}
