/** The one place where bytes become text. */
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

export interface DecodedText {
  /** Without a byte-order mark. */
  readonly text: string;
  /** True if the bytes are no Unicode encoding and were read as Windows-1252 for lack of any mark. */
  readonly guessed: boolean;
}

/** Finds UTF-16 and UTF-32 by their byte-order marks, or by the zero bytes of a first ASCII character. */
export function wideEncodingOf(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = [bytes[0], bytes[1], bytes[2], bytes[3]];
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0)) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  if (a === 0 && b === 0) return 'utf-32be';
  return (a === 0xfe && b === 0xff) || a === 0 ? 'utf-16be' : undefined;
}

/** `contentType` may name the charset of bytes that turn out to be no Unicode. */
export function decodeText(bytes: Buffer, contentType = ''): DecodedText {
  const wide = wideEncodingOf(bytes);
  if (wide !== undefined) return { text: iconv.decode(bytes, wide), guessed: false };
  if (isUtf8(bytes)) {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return { text: bytes.toString('utf8', marked ? 3 : 0), guessed: false };
  }
  const charset = /charset="?((?:windows|cp|iso|latin|gb|big5|shift|euc|koi)[\w-]*)/i.exec(contentType)?.[1];
  const encoding = charset !== undefined && iconv.encodingExists(charset) ? charset : undefined;
  return { text: iconv.decode(bytes, encoding ?? 'windows-1252'), guessed: encoding === undefined };
}
