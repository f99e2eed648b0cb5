/** How bodies, queries and paths are read. Set once in the app factory, so that tests meet the same rules. */
import type { FastifyRequest, HookHandlerDoneFunction } from 'fastify';
import Type, { type TSchema } from 'typebox';
import { Problem } from '../../problems.ts';
import { closed } from '../../schema/mode.ts';
import { reader } from '../../schema/reader.ts';
import { type Api, addRouteHook, takesUpload } from '../api.ts';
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

/** Whatever its Content-Type, a body is JSON: plain `curl -d` calls it a form. */
function readJson(request: FastifyRequest, _reply: unknown, done: HookHandlerDoneFunction): void {
  request.body &&= parseBody(request.headers, request.body as Buffer);
  done();
}

/** Of a multipart form, an upload's route gets the file. */
async function readUpload(request: FastifyRequest): Promise<void> {
  const [{ 'content-type': contentType = '' }, bytes] = [request.headers, request.body as Buffer | undefined];
  if (bytes && isForm(contentType, bytes)) request.body = await fileInForm(contentType, bytes);
}

/** A body stays bytes until a hook of its route reads it, which the gate comes before. */
export function readInputLeniently(app: Api): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<Buffer>('*', { parseAs: 'buffer' }, (_request, bytes, done) => done(null, bytes));
  app.setValidatorCompiler<TSchema>(({ schema, httpPart }) => validatorFor(schema, httpPart));
  // Fastify ignores the body of a GET, which would answer for a mode that nobody asked about.
  app.addHook('preValidation', (request, _reply, done) => {
    done(
      request.method === 'GET' && hasBody(request)
        ? new Problem('invalid-request', 'A GET takes no body. Use POST, or the query.')
        : undefined,
    );
  });
  app.addHook('onRoute', (route) => {
    // A misspelt parameter is an error even on a route that takes none.
    if (accessOf(route) !== 'open') route.schema = { querystring: closed({}), ...route.schema };
    addRouteHook(route, 'preValidation', takesUpload(route) ? readUpload : readJson);
    if (!takesUpload(route)) return;
    route.validatorCompiler = ({ schema, httpPart }) =>
      httpPart === 'body' ? takeAsItIs : validatorFor(schema as TSchema, httpPart);
  });
}

/** Describes the JSON that an upload's route reads for itself. */
export function asBytes(schema: TSchema): Type.TUnsafe<Buffer | null> {
  return Type.Unsafe<Buffer | null>(schema);
}

/** For a query that has not been validated, whose names may be in any case. */
export function hasParameter(query: unknown, name: string): boolean {
  return Object.keys(query as object).some((each) => each.toLowerCase() === name);
}

/** A hook for a route that takes all from its URL, so that a `ttl` in the body does not go unheard. */
export function noBody({ body }: FastifyRequest, _reply: unknown, done: HookHandlerDoneFunction): void {
  const isEmpty = JSON.stringify(body ?? {}) === '{}';
  done(isEmpty ? undefined : new Problem('invalid-request', 'This call takes no body. Give ttl in the query.'));
}

/** A hook by which a POST with `client=` needs no body. */
export function bodyOrClient(request: FastifyRequest, _reply: unknown, done: HookHandlerDoneFunction): void {
  if (hasParameter(request.query, 'client')) request.body ??= {};
  done();
}
