/** Request ids, log lines and counts. Fastify's own logging is off: its logger per request costs more than a match. */
import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyRequest, RouteOptions } from 'fastify';
import type { Logger } from 'pino';
import { PROBLEMS, type Problem } from '../problems.ts';
import type { Api } from './api.ts';
import type { Metrics } from './metrics.ts';
import { accessOf } from './tokens.ts';

/** Takes note of one reply. */
export type Recorder = (request: IncomingMessage, id: string, status: number, ms: number) => void;

export interface Observer {
  requestId(request: IncomingMessage): string;
  recorderFor(route: RouteOptions): Recorder;
  /** Watches every route that is added later. */
  watch(app: Api): void;
  refused(problem: Problem, request?: FastifyRequest): void;
}

/** No query and no header is logged, so a token sent in the wrong place stays out too. */
function describe({ method, url }: IncomingMessage, id: string): object {
  return { reqId: id, method, path: url?.split('?')[0] };
}

export function createObserver(log: Logger, metrics: Metrics): Observer {
  const idPrefix = `${randomBytes(4).toString('hex')}-`;
  let requestCount = 0;

  function recorderFor(route: RouteOptions): Recorder {
    const level = accessOf(route) === 'write' && route.logLevel !== 'debug' ? 'info' : 'debug';
    const logged = log.isLevelEnabled(level);
    const recordLatency = metrics.latencyOf(String(route.method), route.url);
    return (request, id, status, ms) => {
      recordLatency(ms / 1000);
      if (logged && status < 400)
        log[level]({ ...describe(request, id), status, ms: Number(ms.toFixed(2)) }, 'answered');
    };
  }

  return {
    recorderFor,

    requestId(request) {
      const given = request.headers['x-request-id'];
      return typeof given === 'string' && /^[\w.:-]{1,128}$/.test(given) ? given : idPrefix + ++requestCount;
    },

    watch(app) {
      app.decorateRequest('waitedMs', 0);
      app.addHook('onRequest', (request, reply, done) => {
        reply.header('x-request-id', request.id);
        done();
      });
      app.addHook('onRoute', (route) => {
        const record = recorderFor(route);
        route.onResponse = (request, reply, done) => {
          record(request.raw, request.id, reply.statusCode, reply.elapsedTime - request.waitedMs);
          done();
        };
      });
    },

    refused({ reason, cause }, request) {
      const { status } = PROBLEMS[reason];
      metrics.refused(reason);
      log[status >= 500 ? 'error' : 'info'](
        { ...(request && describe(request.raw, request.id)), status, reason, err: cause },
        'refused',
      );
    },
  };
}
