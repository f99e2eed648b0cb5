/** How bodies, queries and paths are read. Set once in the app factory, so that tests meet the same rules. */
import type { IncomingHttpHeaders } from 'node:http';
import type { TSchema } from 'typebox';
import { Problem } from '../problems.ts';
import { parseJson } from '../schema/json.ts';
import { closed } from '../schema/mode.ts';
import { reader } from '../schema/reader.ts';
import { decodeText } from '../schema/text.ts';
import type { Api } from './api.ts';
import { accessOf } from './auth.ts';

export function parseBody(headers: IncomingHttpHeaders, bytes: Buffer): unknown {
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

function validatorFor(
  schema: TSchema,
  part: string | undefined,
): (input: unknown) => { value: unknown } | { error: Error } {
  if (part === 'headers' || (schema as { format?: string }).format === 'binary') return (value) => ({ value });
  const read = reader(schema, part === 'body' ? 'body' : 'parameters');
  return (input) => {
    if (input === null)
      return { error: new Problem('malformed-json', 'The body is empty or null. Send a JSON object.') };
    try {
      return { value: read(input) };
    } catch (error) {
      if (error instanceof Problem) return { error };
      throw error;
    }
  };
}

export function readInputLeniently(app: Api): void {
  // Whatever its Content-Type, a body is JSON: plain `curl -d` calls it a form.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<Buffer>('*', { parseAs: 'buffer' }, (request, bytes, done) => {
    let body: unknown;
    try {
      body = request.is404 ? undefined : parseBody(request.headers, bytes);
    } catch (error) {
      return done(error as Error);
    }
    done(null, body);
  });
  app.setValidatorCompiler<TSchema>(({ schema, httpPart }) => validatorFor(schema, httpPart));
  // Fastify ignores the body of a GET, which would answer for a mode that nobody asked about.
  app.addHook('preValidation', ({ method, headers }, _reply, done) => {
    const hasBody = Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
    done(
      method === 'GET' && hasBody
        ? new Problem('invalid-request', 'A GET takes no body. Use POST, or the query.')
        : undefined,
    );
  });
  // A misspelt parameter is an error even on a route that takes none.
  app.addHook('onRoute', (route) => {
    if (accessOf(route) !== 'open') route.schema = { querystring: closed({}), ...route.schema };
  });
}

/** Makes the routes of this scope take their bodies as bytes. */
export function takeRawBodies(scope: Api): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, bytes, done) => done(null, bytes));
}
