/** The public API, typed by what `npm run typecheck` generates from openapi/openapi.json. */
import createClient from 'openapi-fetch';
import type { components, paths } from './schema.d.ts';
import { storedToken } from './token.ts';

export type Schemas = components['schemas'];
export type QueryOf<Path extends keyof paths> = NonNullable<NonNullable<paths[Path]['get']>['parameters']['query']>;

/** The folder above the console's, whatever prefix a proxy adds. */
export const API_URL = new URL('..', location.href).href;

export const api = createClient<paths>({ baseUrl: API_URL });

api.use({
  onRequest({ request }) {
    const token = storedToken();
    if (token) request.headers.set('authorization', `Bearer ${token}`);
  },
});

/** The options that send a file as it is. OpenAPI types such a body as a string. */
export function fileBody(file: Blob): { body: string; bodySerializer: () => Blob; headers: Record<string, string> } {
  return { body: '', bodySerializer: () => file, headers: { 'content-type': 'application/octet-stream' } };
}
