/** Finds an EDID that is written out as text: a hex dump, a C array, a table with offsets, or a report with one. */
import { linesOf } from '../lines.ts';
import { BLOCK_BYTES, MAX_EDID_BYTES } from './blocks.ts';

const HEX_HEADER = /(?:0x)?00(?:[\s,:-]{0,16}(?:0x)?ff){6}[\s,:-]{0,16}(?:0x)?00/i;
/** As PowerShell prints an array of bytes. */
const DECIMAL_HEADER = /\b0(?:[\s,]{1,16}255){6}[\s,]{1,16}0\b/;
/** What CRU, xxd and Format-Hex put before the first row of a table. */
const FIRST_OFFSET = /^ *(0x)?0+h? *[|: ] *$/i;
/** An offset, then 16 bytes. The same bytes may follow as characters. */
const TABLE_ROW = /^(?:0x)?[\da-f]+h?[|: ]+((?:[\da-f]{2}[ -]{0,3}){1,16})/i;
const LEADING_HEX = /^(?:0x)?[\da-f]{2}[\da-fx ,:-]*(?![g-z])/i;

/** No line with bytes of an EDID is longer. */
const MAX_LINE_LENGTH = MAX_EDID_BYTES * 8;

/** The bytes in hex digits with any separators, up to the first digit that is not one of a pair. */
export function hexBytes(text: string): Buffer {
  const words = text.slice(0, MAX_LINE_LENGTH).split(/0x|[^\da-z]+/i);
  const odd = words.findIndex((word) => word.length % 2 !== 0 || /[g-z]/i.test(word));
  return Buffer.from(words.slice(0, odd < 0 ? undefined : odd).join(''), 'hex');
}

function bytesInLine(line: string, isTable: boolean): Buffer {
  const hex = isTable ? TABLE_ROW.exec(line)?.[1] : LEADING_HEX.exec(line)?.[0];
  return hexBytes(hex ?? '');
}

/** Words may stand between blocks and comments anywhere. Any other line without bytes ends the dump. */
function readDump(text: string, isTable: boolean): Buffer {
  const rows: Buffer[] = [];
  let length = 0;
  for (const line of linesOf(text)) {
    const row = bytesInLine(line.text, isTable);
    const ended = row.length === 0 && length % BLOCK_BYTES !== 0 && !/^(#|\/[/*])/.test(line.text);
    if (ended || length >= MAX_EDID_BYTES) break;
    // Prose, too, can start with a few hex digits, as "1920x1080" does.
    if (row.length === 0 || (length % BLOCK_BYTES === 0 && row.length < 8 && /[g-wyz]|[1-9]x/i.test(line.text)))
      continue;
    rows.push(row);
    length += row.length;
  }
  return Buffer.concat(rows);
}

function readDecimals(text: string): Buffer {
  const words = text.split(/[^\w]+/, MAX_EDID_BYTES);
  const end = words.findIndex((word) => !/^\d{1,3}$/.test(word) || Number(word) > 0xff);
  return Buffer.from(words.slice(0, end < 0 ? undefined : end).map(Number));
}

export function edidInHexText(text: string): Buffer | undefined {
  const start = text.search(HEX_HEADER);
  if (start < 0) {
    const decimalStart = text.search(DECIMAL_HEADER);
    return decimalStart < 0 ? undefined : readDecimals(text.slice(decimalStart));
  }
  const lineStart = text.lastIndexOf('\n', start) + 1;
  const isTable = start - lineStart < 32 && FIRST_OFFSET.test(text.slice(lineStart, start));
  return readDump(text.slice(isTable ? lineStart : start), isTable);
}
