import type { IncomingHttpHeaders } from 'node:http';
import { Problem } from '../../problems.ts';
import { parseJson } from '../../schema/json.ts';
import { decodeText } from '../../schema/text.ts';

export type BodyHeaders = Pick<IncomingHttpHeaders, 'content-type' | 'content-encoding'>;

export function parseBody(headers: BodyHeaders, bytes: Buffer): unknown {
  if (bytes.length === 0) return undefined;
  const { 'content-type': contentType, 'content-encoding': compression = 'identity' } = headers;
  if (compression !== 'identity') throw new Problem('malformed-json', 'The body is compressed. Send it plain.');
  const { text, guessed } = decodeText(bytes, contentType);
  if (guessed) {
    throw new Problem(
      'malformed-json',
      'The body is neither UTF-8 nor UTF-16. Send one, or name a charset in Content-Type.',
    );
  }
  return parseJson(text);
}

export function required(body: unknown): unknown {
  if (body === null || body === undefined) {
    throw new Problem('malformed-json', 'The body is empty or null. Send a JSON object.');
  }
  return body;
}
