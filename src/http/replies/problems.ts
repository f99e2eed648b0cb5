/** Turns every failure into an RFC 9457 reply. */
import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import type { Static } from 'typebox';
import { HRESULTS, PROBLEMS, Problem, quote, type Reason } from '../../problems.ts';
import { isLingering, sendAndLinger } from '../load/linger.ts';
import type { Observer } from '../observer.ts';
import { PROBLEM_MEDIA_TYPE, type ProblemHelp } from '../schemas/problem.ts';

const RETRY_AFTER_SECONDS = 2;

export function problemKind(reason: Reason): Omit<Static<typeof ProblemHelp>, 'help'> {
  const { title, status, code } = PROBLEMS[reason];
  return { type: `/problems/${reason}`, title, status, reason, code, hresult: code && HRESULTS[code] };
}

function problemBody({ reason, message, extensions }: Problem): Buffer {
  const { type, title, status, ...codes } = problemKind(reason);
  return Buffer.from(JSON.stringify({ type, title, status, detail: message, ...codes, ...extensions }));
}

function asProblem(error: FastifyError | Problem, request: FastifyRequest): Problem {
  if (error instanceof Problem) return error;
  if (error.code === 'FST_ERR_CTP_BODY_TOO_LARGE') {
    const detail = `The body is over this route's limit of ${request.routeOptions.bodyLimit} bytes. Send less.`;
    return new Problem('body-too-large', detail);
  }
  if (error.code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE') {
    const detail = `Content-Type is ${quote(request.headers['content-type'])}. Give a media type, or leave it out.`;
    return new Problem('invalid-request', detail);
  }
  if ((error.statusCode ?? 500) < 500)
    return new Problem('invalid-request', `The request is malformed: ${quote(error.message)}.`);
  return new Problem(
    'internal-error',
    `modematch failed. Its log has the cause, under ${request.id}.`,
    {},
    { cause: error },
  );
}

/** Words a problem for the route that met it. */
function inRouteTerms(problem: Problem, request: FastifyRequest): Problem {
  const { malformed } = request.routeOptions.config ?? {};
  if (malformed && problem.reason === 'invalid-request')
    return new Problem(malformed, problem.message, problem.extensions);
  if (request.method !== 'GET' || !problem.extensions.errors) return problem;
  // A GET has the members of a mode as query parameters.
  const errors = problem.extensions.errors.map(({ pointer, ...fault }) => ({ parameter: pointer?.slice(1), ...fault }));
  return new Problem(problem.reason, problem.message, { errors });
}

export function errorHandler(
  observer: Observer,
): (error: FastifyError | Problem, request: FastifyRequest, reply: FastifyReply) => void {
  return (error, request, reply) => {
    const problem = inRouteTerms(asProblem(error, request), request);
    const { status } = PROBLEMS[problem.reason];
    observer.refused(problem, request);
    if (status === 401) reply.header('www-authenticate', 'Bearer');
    if (status === 503) reply.header('retry-after', RETRY_AFTER_SECONDS);
    sendAndLinger(reply.code(status).header('x-request-id', request.id).type(PROBLEM_MEDIA_TYPE), problemBody(problem));
  };
}

export function notFoundHandler(request: FastifyRequest, reply: FastifyReply): never {
  const path = request.url.split('?')[0] as string;
  const allowed = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'].filter((method) =>
    request.server.findRoute({ method, url: path }),
  );
  if (allowed.length === 0 || allowed.includes(request.method)) {
    throw new Problem('route-not-found', `Nothing is served at ${quote(path)}. /docs lists the routes.`);
  }
  reply.header('allow', allowed.join(', '));
  throw new Problem('method-not-allowed', `${quote(path)} takes ${allowed.join(' or ')}, not ${request.method}.`);
}

function connectionProblem(code: string): Problem {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') return new Problem('request-timeout', PROBLEMS['request-timeout'].help);
  if (code === 'HPE_HEADER_OVERFLOW') return new Problem('headers-too-large', PROBLEMS['headers-too-large'].help);
  return new Problem('invalid-request', `The request is not valid HTTP/1.1 (${code}).`);
}

/** For requests that fail before Node has read them whole, where there is only a socket to write to. */
export function clientErrorHandler(observer: Observer): (error: { code: string }, socket: Socket) => void {
  return ({ code }, socket) => {
    // A pooled connection that has sent nothing is just closed: its client would take a reply for its first answer.
    if (code !== 'ECONNRESET' && socket.writable && socket.bytesRead > 0 && !isLingering(socket)) {
      const problem = connectionProblem(code);
      const [{ status }, body] = [PROBLEMS[problem.reason], problemBody(problem)];
      observer.refused(problem);
      const headers = `content-type: ${PROBLEM_MEDIA_TYPE}\r\ncontent-length: ${body.length}\r\nconnection: close`;
      socket.write(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${body}`);
    }
    socket.destroy();
  };
}
