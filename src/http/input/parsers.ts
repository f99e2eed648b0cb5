/** How bodies, queries and paths are read. Set once in the app factory, so that tests meet the same rules. */
import type { FastifyRequest, HookHandlerDoneFunction } from 'fastify';
import Type, { type TSchema } from 'typebox';
import { Problem } from '../../problems.ts';
import { closed } from '../../schema/mode.ts';
import { reader } from '../../schema/reader.ts';
import type { Api } from '../api.ts';
import { hasBody } from '../load/linger.ts';
import { accessOf } from '../tokens.ts';
import { fileInForm, isForm } from './form-file.ts';
import { parseBody, required } from './json-body.ts';

type Validator = (input: unknown) => { value: unknown } | { error: Error };

const takeAsItIs: Validator = (value) => ({ value });

function validatorFor(schema: TSchema, part: string | undefined): Validator {
  if (part === 'headers') return takeAsItIs;
  const read = reader(schema, part === 'body' ? 'body' : 'parameters');
  return (input) => {
    try {
      return { value: read(required(input)) };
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
  app.addHook('preValidation', (request, _reply, done) => {
    done(
      request.method === 'GET' && hasBody(request)
        ? new Problem('invalid-request', 'A GET takes no body. Use POST, or the query.')
        : undefined,
    );
  });
  // A misspelt parameter is an error even on a route that takes none.
  app.addHook('onRoute', (route) => {
    if (accessOf(route) !== 'open') route.schema = { querystring: closed({}), ...route.schema };
  });
}

/** Makes the routes of this scope take their bodies as bytes. Of a multipart form, they get the file. */
export function takeRawBodies(scope: Api): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser<Buffer>('*', { parseAs: 'buffer' }, ({ headers }, bytes, done) => {
    const { 'content-type': contentType = '' } = headers;
    if (isForm(contentType, bytes)) fileInForm(contentType, bytes).then((file) => done(null, file), done);
    else done(null, bytes);
  });
  scope.setValidatorCompiler<TSchema>(({ schema, httpPart }) =>
    httpPart === 'body' ? takeAsItIs : validatorFor(schema, httpPart),
  );
}

/** Describes the JSON that a route of such a scope reads for itself. */
export function asBytes(schema: TSchema): Type.TUnsafe<Buffer | null> {
  return Type.Unsafe<Buffer | null>(schema);
}

/** A hook by which a POST with `client=` needs no body. */
export function bodyOrClient(request: FastifyRequest, _reply: unknown, done: HookHandlerDoneFunction): void {
  if (Object.keys(request.query as object).some((name) => name.toLowerCase() === 'client')) request.body ??= {};
  done();
}
