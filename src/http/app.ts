import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox';
import Fastify from 'fastify';
import type { Logger } from 'pino';
import type { Registry } from '../registry/registry.ts';
import { LIMITS } from '../schema/limits.ts';
import type { Api } from './api.ts';
import { takeShortcuts } from './fast-path/shortcuts.ts';
import { readInputLeniently } from './input/parsers.ts';
import { gateRoutes } from './load/gate.ts';
import { LongPolls } from './load/long-polls.ts';
import { MemoryGuard } from './load/memory.ts';
import { answerInOrder } from './load/pipelining.ts';
import { limitUploads } from './load/uploads.ts';
import { createWorkerPool } from './load/workers/pool.ts';
import { createMetrics } from './metrics.ts';
import { createObserver } from './observer.ts';
import { describeRoutes } from './openapi/document.ts';
import { clientErrorHandler, errorHandler, notFoundHandler } from './replies/problems.ts';
import { adviceRoutes } from './routes/advice.ts';
import { claimRoutes } from './routes/claims.ts';
import { clientRoutes } from './routes/clients.ts';
import { consoleRoutes } from './routes/console.ts';
import { d3d9Routes } from './routes/d3d9.ts';
import { fleetRoutes } from './routes/fleet.ts';
import { heartbeatRoutes } from './routes/heartbeats.ts';
import { hostClaimRoutes } from './routes/host-claim.ts';
import { importRoute } from './routes/import.ts';
import { listingRoutes } from './routes/listings.ts';
import { matchRoutes } from './routes/matches.ts';
import { modeRoutes } from './routes/modes.ts';
import { outputRoutes } from './routes/outputs.ts';
import { profileRoutes } from './routes/profiles.ts';
import { serviceRoutes } from './routes/service.ts';
import { type AuthOptions, createGuard, guardRoutes, hostOf } from './tokens.ts';

export interface AppOptions extends AuthOptions {
  readonly registry: Registry;
  readonly log: Logger;
  /** How long a request may take to arrive whole. */
  readonly requestTimeoutMs: number;
  /** How long an idle connection stays open. */
  readonly keepAliveMs: number;
}

/** Builds the service. The caller makes it listen. */
export async function buildApp(options: AppOptions): Promise<Api> {
  const { registry, requestTimeoutMs } = options;
  const metrics = createMetrics(registry);
  const observer = createObserver(options.log, metrics);

  const app: Api = Fastify({
    bodyLimit: LIMITS.modeBytes,
    requestTimeout: requestTimeoutMs,
    keepAliveTimeout: options.keepAliveMs,
    http: { requestTimeout: requestTimeoutMs, headersTimeout: requestTimeoutMs, connectionsCheckingInterval: 500 },
    // An id that is too long gets its own problem, not "no such route".
    routerOptions: { maxParamLength: 16 * 1024, ignoreTrailingSlash: true },
    // A request that arrives during shutdown is still answered.
    return503OnClosing: false,
    genReqId: observer.requestId,
    frameworkErrors: errorHandler(observer),
    clientErrorHandler: clientErrorHandler(observer),
  }).withTypeProvider<TypeBoxTypeProvider>();

  const logWorkerFailure = (err: Error): void => options.log.error({ err }, 'A worker thread failed.');
  app.decorate('inWorker', createWorkerPool(logWorkerFailure));
  app.decorate('memory', new MemoryGuard());
  registry.limitLoads(() => app.memory.hasRoom('load'));
  app.addHook('onClose', () => app.memory.close());
  app.setErrorHandler(errorHandler(observer));
  app.setNotFoundHandler(notFoundHandler);
  // Replies are written as they are, not filtered by their schemas, so the tests see any that strays from OpenAPI.
  app.setSerializerCompiler(() => JSON.stringify);
  observer.watch(app);
  const guard = createGuard(options);
  guardRoutes(app, guard);
  app.decorate('hostOf', (request) => hostOf(options, request));
  readInputLeniently(app);
  // Reads may need no token, so they have a budget and threads of their own, and cannot crowd out writes.
  limitUploads(app, 'read');
  limitUploads(app, 'write');
  const waitingBytes = app.memory.limit / 16;
  gateRoutes(app, waitingBytes, requestTimeoutMs);
  takeShortcuts(app, registry, guard, observer);
  answerInOrder(app.server, waitingBytes);
  await describeRoutes(app);

  // The routes that change nothing in the registry.
  await app.register(async (scope: Api) => {
    scope.decorate('inWorker', createWorkerPool(logWorkerFailure));
    matchRoutes(scope, registry, metrics);
    fleetRoutes(scope, registry, metrics);
    clientRoutes(scope);
    modeRoutes(scope, registry);
    d3d9Routes(scope, registry);
    listingRoutes(scope, registry);
    adviceRoutes(scope, registry);
    await scope.register(consoleRoutes);
  });
  profileRoutes(app, registry);
  outputRoutes(app, registry);
  importRoute(app, registry);
  const longPolls = new LongPolls(app, registry, app.memory.limit / 8);
  claimRoutes(app, registry, longPolls);
  hostClaimRoutes(app, registry, longPolls);
  heartbeatRoutes(app, registry);
  serviceRoutes(app, registry, metrics);
  await app.ready();
  return app;
}
