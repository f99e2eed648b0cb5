/** Picks a host and a mode for a client, through a client generated from openapi/openapi.json. */
import createClient from 'openapi-fetch';
import type { components, paths } from './modematch.js';

type Schemas = components['schemas'];

const [baseUrl, screen = '', outputId] = process.argv.slice(2);
const [width, height, hertz] = screen.split(/[x@]/).map(Number);
if (!baseUrl || !width || !height || !hertz) {
  console.error('Usage: npm run orchestrator -- URL WIDTHxHEIGHT@HERTZ [OUTPUT]');
  process.exit(2);
}

const token = process.env.MODEMATCH_TOKEN;
const modematch = createClient<paths>({ baseUrl, headers: token ? { authorization: `Bearer ${token}` } : {} });
const body = { width, height, refreshRate: { numerator: Math.round(hertz * 1000), denominator: 1000 } };

function describe(id: string, { width, height, refreshRate }: Schemas['Mode']): string {
  return `Stream from ${id} at ${width}x${height}@${Number((refreshRate.numerator / refreshRate.denominator).toFixed(3))}.`;
}

async function bestOfFleet(): Promise<string> {
  const { data, error } = await modematch.POST('/closest-matches', { params: { query: { limit: 1 } }, body });
  if (error) throw new Error(error.detail);
  const [best] = data.matches;
  return best ? describe(best.outputId, best.mode) : 'No host can serve this client.';
}

/** A returning client keeps its host, as long as that host can give it all of its screen. */
async function preferring(id: string): Promise<string> {
  const params = { path: { id }, query: { policy: 'at-least' } } as const;
  const { data, error } = await modematch.POST('/outputs/{id}/closest-match', { params, body });
  if (data) return describe(id, data.mode);
  switch (error.code) {
    case 'DXGI_ERROR_NOT_FOUND':
    case 'DXGI_ERROR_NOT_CURRENTLY_AVAILABLE':
      return `${error.code} on ${id}. ${await bestOfFleet()}`;
    default:
      throw new Error(error.detail);
  }
}

console.log(outputId ? await preferring(outputId) : await bestOfFleet());
