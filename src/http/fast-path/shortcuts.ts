/**
 * A shorter way through for the reads on the path of every stream's start.
 *
 * answers.ts names the routes. Their guards, schemas and metrics apply as they do under Fastify, and a
 * shortcut only ever answers 200: a request that is refused, unusual or not yet whole goes to Fastify untouched.
 * The requests of one turn of the event loop are all answered before any is sent, which keeps the matcher in the
 * processor's cache. docs/performance.md tells what this gains.
 */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { performance } from 'node:perf_hooks';
import { parse as parseQuery } from 'fast-querystring';
import type { TSchema } from 'typebox';
import type { Registry } from '../../registry/registry.ts';
import { reader } from '../../schema/reader.ts';
import { type Api, JSON_MEDIA_TYPE } from '../api.ts';
import { parseBody } from '../input/json-body.ts';
import type { Observer, Recorder } from '../observer.ts';
import type { Check, Guard } from '../tokens.ts';
import { type Answer, answerFor, type Body } from './answers.ts';

const ROUTE_PREFIX = '/outputs/:id';
const PLAIN_URL = /^\/outputs\/([\w.-]+)(\/[a-z/-]+)(?:\?([^#]*))?$/;
const PLAIN_MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+(?:;|$)/;
const SCRATCH_BYTES = 256 * 1024;

interface Route {
  readonly method: string;
  /** What follows the output's id. */
  readonly path: string;
  readonly check: Check | undefined;
  readonly readQuery: (input: unknown) => unknown;
  readonly readBody: ((input: unknown) => unknown) | undefined;
  readonly bodyLimit: number;
  readonly answer: Answer;
  readonly record: Recorder;
}

interface Call {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly route: Route;
  readonly url: RegExpExecArray;
}

/** Undefined leaves the request to Fastify, with its body unread. */
function tryAnswer({ request, route, url }: Call): Body | undefined {
  const { headers } = request;
  const contentType = headers['content-type'];
  if (!request.complete || request.readableLength > route.bodyLimit || route.check?.(request)) return undefined;
  if (contentType !== undefined && !PLAIN_MEDIA_TYPE.test(contentType)) return undefined;
  const bytes: Buffer | null = route.readBody ? request.read() : null;
  let answer: Body | undefined;
  try {
    const query = route.readQuery(url[3] === undefined ? {} : parseQuery(url[3]));
    const body = route.readBody?.(bytes && parseBody(headers, bytes));
    answer = route.answer({ params: { id: url[1] as string }, query, body });
  } catch {
    // Fastify meets the same fault, and words the refusal.
  }
  if (answer === undefined && bytes) request.unshift(bytes);
  return answer;
}

/** Serves the shortcuts of the routes that are added later. */
export function takeShortcuts(app: Api, registry: Registry, guard: Guard, observer: Observer): void {
  const routes: Route[] = [];
  app.addHook('onRoute', (route) => {
    const answer = answerFor(route, registry);
    if (answer === undefined) return;
    const { querystring, body } = route.schema as { querystring: TSchema; body?: TSchema };
    routes.push({
      method: String(route.method),
      path: route.url.slice(ROUTE_PREFIX.length),
      check: guard(route),
      readQuery: reader(querystring, 'parameters'),
      readBody: body && reader(body),
      bodyLimit: body ? (route.bodyLimit ?? (app.initialConfig.bodyLimit as number)) : 0,
      answer,
      record: observer.recorderFor(route),
    });
  });

  // A fresh buffer for each long reply would cost more than filling it.
  let scratch: Buffer | undefined;
  function space(bytes: number): Buffer {
    if (bytes > SCRATCH_BYTES) return Buffer.allocUnsafeSlow(bytes);
    scratch ??= Buffer.allocUnsafeSlow(SCRATCH_BYTES);
    return scratch;
  }

  function send({ request, response, route }: Call, body: Body, ms: number): void {
    const id = observer.requestId(request);
    const content = typeof body === 'string' ? body : body(space);
    response.writeHead(200, [
      'x-request-id',
      id,
      'content-type',
      JSON_MEDIA_TYPE,
      'content-length',
      `${content.length}`,
    ]);
    response.end(content, 'latin1');
    // A reply that the system has not taken whole keeps the buffer.
    if (content !== body && response.writableLength > 0) scratch = undefined;
    route.record(request, id, 200, ms);
  }

  let waiting: Call[] = [];
  /** The clock is read twice a turn, so each call counts as long as the first one waited. */
  function answerWaiting(firstArrivedAt: number): void {
    const calls = waiting;
    waiting = [];
    const bodies = calls.map(tryAnswer);
    const ms = performance.now() - firstArrivedAt;
    calls.forEach((call, index) => {
      const body = bodies[index];
      if (body === undefined) app.routing(call.request, call.response);
      else send(call, body, ms);
    });
  }

  function dispatch(request: IncomingMessage, response: ServerResponse): void {
    // During shutdown it is Fastify that tells clients to close their connections.
    const url = app.server.listening ? PLAIN_URL.exec(request.url as string) : null;
    const route = url && routes.find(({ method, path }) => method === request.method && path === url[2]);
    if (!route) app.routing(request, response);
    // By the end of this turn a body that came with its headers has been parsed.
    else if (waiting.push({ request, response, route, url }) === 1) setImmediate(answerWaiting, performance.now());
  }
  app.server.removeAllListeners('request').on('request', dispatch);
}
