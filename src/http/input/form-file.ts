/** The file in a multipart form, as `curl -F` and a browser send it. */

import { Busboy } from '@fastify/busboy';
import { ordinary } from '../../pacer.ts';
import { messageOf, Problem, quote } from '../../problems.ts';

const BYTES_PER_SLICE = 64 * 1024;

/** A body that only its Content-Type calls a form is taken as it is. */
export function isForm(contentType: string, bytes: Buffer): boolean {
  return /^multipart\/form-data\s*(;|$)/i.test(contentType) && /^\s*--/.test(bytes.toString('latin1', 0, 8));
}

function onlyPart(contentType: string, bytes: Buffer): Promise<Buffer[]> {
  return new Promise((resolve, reject) => {
    const form = new Busboy({ headers: { 'content-type': contentType }, isPartAFile: () => true });
    const [names, chunks]: [string[], Buffer[]] = [[], []];
    form.on('error', reject).on('finish', () => resolve(chunks));
    form.on('file', (name, part) => {
      part.on('error', reject).on('data', (chunk: Buffer) => chunks.push(chunk));
      if (names.push(name) === 2) form.destroy(new Error(`it has the fields ${names.map(quote).join(' and ')}`));
    });
    async function feed(): Promise<void> {
      for (let at = 0; at < bytes.length && !form.destroyed; at += BYTES_PER_SLICE) {
        form.write(bytes.subarray(at, at + BYTES_PER_SLICE));
        await ordinary.slice();
      }
      form.end();
    }
    feed().catch(reject);
  });
}

export async function fileInForm(contentType: string, bytes: Buffer): Promise<Buffer> {
  try {
    return Buffer.concat(await onlyPart(contentType, bytes));
  } catch (error) {
    const mend = 'Send one field, as curl -F file=@PATH does, and any options in the query';
    throw new Problem('unreadable-file', `The form cannot be read: ${messageOf(error)}. ${mend}.`);
  }
}
