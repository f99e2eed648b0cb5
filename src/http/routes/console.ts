/** Serves the web page that Vite builds from console/. The redirects to it are relative, so they hold behind a path prefix. */
import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import type { Api } from '../api.ts';
import { DOCS_PATH } from '../tokens.ts';

/** The same folder whether this file runs from src/ or from dist/. */
const FOLDER = fileURLToPath(new URL('../../../dist/console', import.meta.url));

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

const HEADERS = {
  'content-security-policy': CONTENT_SECURITY_POLICY,
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
};

export async function consoleRoutes(scope: Api): Promise<void> {
  await scope.register(fastifyStatic, { root: FOLDER, serve: false });
  const open = { config: { access: 'open' } } as const;

  scope.get('/', open, ({ headers }, reply) => {
    const isBrowser = headers.accept?.includes('text/html');
    reply.header('vary', 'Accept').redirect(isBrowser ? 'console/' : DOCS_PATH);
  });

  scope.get('/console/', open, ({ url }, reply) => {
    // The router ignores a last slash, but the page's relative links need it.
    if (url.split('?')[0]?.endsWith('/')) reply.headers(HEADERS).sendFile('index.html');
    else reply.redirect('console/');
  });

  scope.get<{ Params: { file: string } }>('/console/assets/:file', open, ({ params }, reply) => {
    // An asset's name holds a hash of its content.
    reply.headers(HEADERS).sendFile(params.file, `${FOLDER}/assets`, { maxAge: '1y', immutable: true });
  });
}
