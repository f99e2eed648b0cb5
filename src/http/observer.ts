/** Request ids, log lines and counts. Fastify's own logging is off: its logger per request costs more than a match. */
import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { performance } from 'node:perf_hooks';
import type { FastifyRequest, onSendHookHandler } from 'fastify';
import type { Logger } from 'pino';
import { PROBLEMS, type Problem } from '../problems.ts';
import type { Api } from './api.ts';
import { accessOf } from './auth.ts';
import type { Metrics } from './metrics.ts';

declare module 'fastify' {
  interface FastifyRequest {
    arrivedAt: number;
  }
}

export interface Observer {
  requestId(request: IncomingMessage): string;
  /** Watches every route that is added later. */
  watch(app: Api): void;
  refused(problem: Problem, request?: FastifyRequest): void;
}

/** No query and no header is logged, so a token sent in the wrong place stays out too. */
function describe({ id, method, url }: FastifyRequest): object {
  return { reqId: id, method, path: url.split('?')[0] };
}

export function createObserver(log: Logger, metrics: Metrics): Observer {
  const idPrefix = `${randomBytes(4).toString('hex')}-`;
  let requestCount = 0;

  return {
    requestId(request) {
      const given = request.headers['x-request-id'];
      return typeof given === 'string' && /^[\w.:-]{1,128}$/.test(given) ? given : idPrefix + ++requestCount;
    },

    watch(app) {
      app.decorateRequest('arrivedAt', 0);
      app.addHook('onRequest', (request, reply, done) => {
        request.arrivedAt = performance.now();
        reply.header('x-request-id', request.id);
        done();
      });
      app.addHook('onRoute', (route) => {
        const level = accessOf(route) === 'write' ? 'info' : 'debug';
        const logged = log.isLevelEnabled(level);
        const recordLatency = metrics.latencyOf(String(route.method), route.url);
        const onSend: onSendHookHandler = (request, { statusCode: status }, _payload, done) => {
          const ms = performance.now() - request.arrivedAt;
          recordLatency(ms / 1000);
          if (logged && status < 400)
            log[level]({ ...describe(request), status, ms: Number(ms.toFixed(2)) }, 'answered');
          done();
        };
        route.onSend = [onSend, ...[route.onSend ?? []].flat()];
      });
    },

    refused({ reason, cause }, request) {
      const { status } = PROBLEMS[reason];
      metrics.refused(reason);
      log[status >= 500 ? 'error' : 'info'](
        { ...(request && describe(request)), status, reason, err: cause },
        'refused',
      );
    },
  };
}
