/** The OpenAPI document as it is served. It never changes, so each form is made once. */
import type { RouteHandlerMethod } from 'fastify';
import { stringify as yamlOf } from 'yaml';
import { type Api, JSON_MEDIA_TYPE } from '../api.ts';
import { DOCS_PATH } from '../tokens.ts';

/** Relative to Swagger UI's copies, so that the page's calls keep a proxy's path prefix. */
function forDocsPage(document: object): string {
  return JSON.stringify({ ...document, servers: [{ url: '..' }] });
}

const COPIES: Record<string, { readonly type: string; write(document: object): string }> = {
  '/openapi.json': { type: JSON_MEDIA_TYPE, write: JSON.stringify },
  [`${DOCS_PATH}/json`]: { type: JSON_MEDIA_TYPE, write: forDocsPage },
  [`${DOCS_PATH}/yaml`]: { type: 'application/x-yaml', write: (document) => yamlOf(JSON.parse(forDocsPage(document))) },
};

/** Comes before Swagger UI is registered, whose own handlers write the document anew for each request. */
export function serveCopies(app: Api): void {
  const bodies = new Map<unknown, Buffer>();
  app.addHook('onReady', async () => {
    for (const [url, { write }] of Object.entries(COPIES)) bodies.set(url, Buffer.from(write(app.swagger())));
  });
  const handler: RouteHandlerMethod = ({ routeOptions: { url = '' } }, reply) => {
    reply.type(COPIES[url]?.type as string).send(bodies.get(url));
  };
  app.addHook('onRoute', (route) => {
    if (route.url in COPIES) route.handler = handler;
  });
  app.get('/openapi.json', { config: { access: 'open' } }, handler);
}
