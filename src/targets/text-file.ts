/** Adds ASCII to a user's text file. Its bytes are copied, never encoded again, so all else stays as it was. */
import iconv from 'iconv-lite';
import { wideEncodingOf } from '../schema/text.ts';

export interface TextFile {
  /** With any byte-order mark. Only its ASCII can be relied on: UTF-8 and code pages are read byte by byte. */
  readonly text: string;
  /** The file with each addition before that index of `text`. Their "\n" become the file's own line ends. */
  insert(...additions: [at: number, addition: string][]): Buffer;
  /** The file with these lines after its last. */
  append(lines: readonly string[]): Buffer;
}

export function textFile(bytes: Buffer): TextFile {
  const encoding = wideEncodingOf(bytes) ?? 'latin1';
  const text = iconv.decode(bytes, encoding, { stripBOM: false });
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';

  function insert(...additions: [number, string][]): Buffer {
    const parts: Buffer[] = [];
    let copied = 0;
    for (const [at, addition] of additions) {
      const offset = iconv.encode(text.slice(0, at), encoding).length;
      parts.push(bytes.subarray(copied, offset), iconv.encode(addition.replaceAll('\n', lineEnd), encoding));
      copied = offset;
    }
    return Buffer.concat([...parts, bytes.subarray(copied)]);
  }

  function append(lines: readonly string[]): Buffer {
    const endsLine = text === '' || text.endsWith('\n') || text.endsWith('\r');
    return insert([text.length, lines.map((line) => (endsLine ? `${line}\n` : `\n${line}`)).join('')]);
  }

  return { text, insert, append };
}
