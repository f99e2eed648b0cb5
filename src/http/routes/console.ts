import type { Api } from '../api.ts';
import { DOCS_PATH } from '../auth.ts';

export async function consoleRoutes(scope: Api): Promise<void> {
  scope.get('/', { config: { access: 'open' } }, (_request, reply) => void reply.redirect(DOCS_PATH));
}
