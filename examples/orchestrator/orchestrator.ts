/** Finds, claims and releases a host for one stream, through a client generated from openapi/openapi.json. */
import { randomUUID } from 'node:crypto';
import createClient from 'openapi-fetch';
import type { components, paths } from './modematch.js';

type Schemas = components['schemas'];

const TRIES = 5;

const [baseUrl, client, lastOutputId] = process.argv.slice(2);
if (!baseUrl || !client) {
  console.error('Usage: npm run orchestrator -- URL CLIENT [OUTPUT]');
  process.exit(2);
}

const token = process.env.MODEMATCH_TOKEN;
const modematch = createClient<paths>({ baseUrl, headers: token ? { authorization: `Bearer ${token}` } : {} });
const stream = randomUUID();

/** A returning client keeps its host, as long as that host has a mode that meets or exceeds its screen. */
async function stillServes(id: string): Promise<boolean> {
  const params = { path: { id }, query: { policy: 'at-least', client } } as const;
  const { error } = await modematch.GET('/outputs/{id}/closest-match', { params });
  if (!error) return true;
  if (error.code !== 'DXGI_ERROR_NOT_FOUND' && error.code !== 'DXGI_ERROR_NOT_CURRENTLY_AVAILABLE') {
    throw new Error(error.detail);
  }
  console.log(`${error.code} on ${id}.`);
  return false;
}

/** A host is busy while it has a `stream` label. `spread` sends callers who ask at once to different hosts. */
async function findFree(among?: string[]): Promise<Schemas['FleetMatch'][]> {
  const query = { client, among, selector: '!stream', spread: stream, onePerProfile: true, align: 2, limit: 3 };
  const { data, error } = await modematch.GET('/closest-matches', { params: { query } });
  if (error) throw new Error(error.detail);
  return data.matches;
}

/** False if the profile has changed since the search, as when another caller was first. */
async function claim({ profileId, etag }: Schemas['FleetMatch']): Promise<boolean> {
  const params = { path: { id: profileId }, header: { 'if-match': etag } };
  const { error } = await modematch.PATCH('/profiles/{id}', { params, body: { labels: { stream } } });
  if (error && error.reason !== 'precondition-failed') throw new Error(error.detail);
  return !error;
}

async function release({ profileId }: Schemas['FleetMatch']): Promise<void> {
  const params = { path: { id: profileId } };
  const { error } = await modematch.PATCH('/profiles/{id}', { params, body: { labels: { stream: null } } });
  if (error) throw new Error(error.detail);
}

async function claimBest(among?: string[]): Promise<Schemas['FleetMatch'] | undefined> {
  for (let tries = 0; tries < TRIES; tries++) {
    const matches = await findFree(among);
    if (matches.length === 0) return undefined;
    for (const match of matches) if (await claim(match)) return match;
  }
  throw new Error(`Other callers were first ${TRIES} times. Try again.`);
}

const kept = lastOutputId && (await stillServes(lastOutputId)) ? await claimBest([lastOutputId]) : undefined;
const host = kept ?? (await claimBest());
if (host) {
  const { width, height, refreshRate } = host.mode;
  const hertz = Number((refreshRate.numerator / refreshRate.denominator).toFixed(3));
  console.log(`Claimed ${host.profileId}. Stream from ${host.outputId} at ${width}x${height}@${hertz}.`);
  await release(host);
  console.log(`Released ${host.profileId}.`);
} else {
  console.log('No free host can serve this client.');
}
