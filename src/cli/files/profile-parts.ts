/** Finds the files to import, and cuts each into the parts that hold one profile. */

import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { type Naming, withinFileLimit } from '../../calls/import.ts';
import { messageOf } from '../../problems.ts';
import { LIMITS } from '../../schema/limits.ts';
import { decodeText, wideEncodingOf } from '../../schema/text.ts';
import { LongLine } from './long-line.ts';

export const STANDARD_INPUT = '-';
const NEWLINE = 0x0a;

/** What a message calls a file. */
export function nameOf(file: string): string {
  return file === STANDARD_INPUT ? 'standard input' : file;
}

/** A file itself, or all files below a folder but hidden ones, in name order. */
export function filesAt(path: string): string[] {
  if (path === STANDARD_INPUT) return [path];
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats === undefined) throw new Error(`${path}: There is no such file or folder.`);
  if (!stats.isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => !name.startsWith('.'));
  return names.sort().flatMap((name) => filesAt(join(path, name)));
}

/** Reads until the input ends or passes the size limit. A pipe has no size, and a file in sysfs states a wrong one. */
async function readHead(input: AsyncIterator<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for (let size = 0; size <= LIMITS.profileBytes; ) {
    const { done, value } = await input.next();
    if (done) break;
    chunks.push(value);
    size += value.length;
  }
  return Buffer.concat(chunks);
}

async function readWholeFile(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  return withinFileLimit(await readHead(stream[Symbol.asyncIterator]()));
}

/** Whether the first line is a whole JSON object, or the start of one that is too long to see the end of. */
function isJsonLines(head: Buffer): boolean {
  const text = decodeText(head).text.trimStart();
  const end = text.indexOf('\n');
  const line = end < 0 ? text : text.slice(0, end).trimEnd();
  if (!line.startsWith('{')) return false;
  if (end < 0) return true;
  try {
    return Boolean(JSON.parse(line));
  } catch {
    return /^\{.*\n\s*\{\s*"id"/.test(text);
  }
}

/** The rest of the input after `head`, with `head` before it, in an encoding whose line feed is one byte. */
async function* narrowChunks(head: Buffer, rest: AsyncIterator<Buffer>): AsyncGenerator<Buffer> {
  const wide = wideEncodingOf(head);
  const decoder = wide === undefined ? undefined : iconv.getDecoder(wide as iconv.Encoding);
  for (let next: IteratorResult<Buffer> = { value: head }; !next.done; next = await rest.next()) {
    yield decoder ? Buffer.from(decoder.write(next.value)) : next.value;
  }
}

/** Each line. One above the limit of a file is not gathered, but read as it goes by. */
async function* linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer | LongLine> {
  let [pending, size]: [Buffer[] | LongLine, number] = [[], 0];
  function add(bytes: Buffer): void {
    pending.push(bytes);
    size += bytes.length;
    if (size <= LIMITS.profileBytes || pending instanceof LongLine) return;
    const start = Buffer.concat(pending);
    pending = new LongLine();
    pending.push(start);
  }
  function take(): Buffer | LongLine {
    const line = pending instanceof LongLine ? pending : Buffer.concat(pending);
    [pending, size] = [[], 0];
    return line;
  }
  for await (const chunk of chunks) {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      add(chunk.subarray(start, end));
      yield take();
      start = end + 1;
    }
    add(chunk.subarray(start));
  }
  yield take();
}

export interface FilePart {
  readonly content: Buffer | LongLine;
  /** Set for a line of JSON Lines. */
  readonly line?: number;
}

/** The whole file or, for JSON Lines, each line in turn. Those have no size limit, since an export has none. */
export async function* partsOf(stream: AsyncIterable<Buffer>): AsyncGenerator<FilePart> {
  const input = stream[Symbol.asyncIterator]();
  try {
    const head = await readHead(input);
    if (!isJsonLines(head)) {
      yield { content: withinFileLimit(head) };
      return;
    }
    let line = 0;
    for await (const content of linesOf(narrowChunks(head, input))) {
      line++;
      // Looking for a brace first spares decoding every line twice.
      if (content instanceof LongLine || content.includes('{') || content.toString().trim() !== '')
        yield { content, line };
    }
  } finally {
    await input.return?.();
  }
}

/** Reads a file, and names it in any error that `use` throws. */
export async function withFile<T>(file: string, use: (bytes: Buffer, naming: Naming) => T): Promise<T> {
  const piped = file === STANDARD_INPUT;
  try {
    return use(await readWholeFile(piped ? process.stdin : createReadStream(file)), {
      fileName: piped ? 'stdin' : file,
    });
  } catch (error) {
    throw new Error(`${nameOf(file)}: ${messageOf(error)}`, { cause: error });
  }
}
