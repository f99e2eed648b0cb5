/** Finds an EDID that is written out as text, in hex, in decimal or in base64. */
import { Problem } from '../../problems.ts';
import type { Warn } from '../warnings.ts';
import { BLOCK_BYTES, cutShort, MAX_EDID_BYTES, SEVERAL_EDIDS } from './blocks.ts';
import { HEX_HEADER, readHex } from './hex-text.ts';

/** As PowerShell prints an array of bytes. */
const DECIMAL_HEADER = /\b0(?:[\s,]{1,16}255){6}[\s,]{1,16}0\b/g;
/** Also in the alphabet for URLs. */
const BASE64_HEADER = /AP[/_]{7}w[A-P]/g;

/** A sentence may quote the header before the dump comes. */
const MAX_TRIES = 8;
/** A sentence or a log may quote this many of an EDID's first bytes. */
const MENTION_BYTES = 16;
/** Far above what the longest EDID takes in any form. */
const MAX_DUMP_LENGTH = MAX_EDID_BYTES * 32;

function readDecimals(text: string, start: number): Buffer {
  const words = text.slice(start).split(/\W+/, MAX_EDID_BYTES);
  const end = words.findIndex((word) => !/^\d{1,3}$/.test(word) || Number(word) > 0xff);
  return Buffer.from(words.slice(0, end < 0 ? undefined : end).map(Number));
}

/** The rows are as long as the first, so a shorter one is the last. */
function readBase64(text: string, start: number): Buffer {
  const rows: string[] = [];
  for (const [, row = ''] of text.slice(start).matchAll(/\s*([\w+/-]+)/gy)) {
    if (rows.push(row) > 1 && row.length < (rows[0]?.length ?? 0)) break;
  }
  return Buffer.from(rows.join(''), 'base64');
}

const FORMS = [
  { header: HEX_HEADER, read: readHex },
  { header: DECIMAL_HEADER, read: readDecimals },
  { header: BASE64_HEADER, read: readBase64 },
];

function* dumpsIn(text: string): Generator<{ bytes: Buffer; start: number }> {
  for (const { header, read } of FORMS) {
    let tries = 0;
    for (const { index } of text.matchAll(header)) {
      if (++tries > MAX_TRIES) break;
      yield { bytes: read(text.slice(0, index + MAX_DUMP_LENGTH), index), start: index };
    }
  }
}

/** The first dump that has a whole base block. */
export function edidInText(text: string, warn: Warn): Buffer | undefined {
  const [first, ...others] = [...dumpsIn(text)].map(({ bytes }) => bytes).filter(({ length }) => length >= BLOCK_BYTES);
  if (others.some((other) => !first?.subarray(0, BLOCK_BYTES).equals(other.subarray(0, BLOCK_BYTES)))) {
    warn(SEVERAL_EDIDS);
  }
  return first;
}

/** For a text with an EDID's header and no whole block. It is cut short only if it has too few digits for one. */
export function refuseBrokenDump(text: string): void {
  const [dump] = [...dumpsIn(text)].sort((a, b) => b.bytes.length - a.bytes.length);
  if (!dump) return;
  const { bytes, start } = dump;
  const furtherBytes =
    text.slice(start, start + MAX_DUMP_LENGTH).match(/(?<![g-wyz])[\da-f]{2}(?![g-z])/gi)?.length ?? 0;
  if (furtherBytes >= bytes.length + BLOCK_BYTES / 2) {
    const line = text.slice(0, start).split('\n').length;
    const detail = `Line ${line} starts like an EDID, but other text breaks in after ${bytes.length} bytes`;
    throw new Problem('unreadable-file', `${detail}. Send the EDID's bytes alone, or its binary file.`);
  }
  if (bytes.length > MENTION_BYTES) throw cutShort(bytes.length);
}
