/** Claims, renews and releases a host for one stream, through a client generated from openapi/openapi.json. */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import createClient from 'openapi-fetch';
import type { components, operations, paths } from './modematch.js';

type Schemas = components['schemas'];

const TRIES = 10;
const ttl = 60;

const [baseUrl, client, lastOutputId] = process.argv.slice(2);
if (!baseUrl || !client) {
  console.error('Usage: npm run orchestrator -- URL CLIENT [OUTPUT]');
  process.exit(2);
}

/** Every call on a claim is safe to repeat, so after no reply or a server's error, send it again. */
async function sendAgain(request: Request): Promise<Response> {
  for (let tries = 0; tries < TRIES; tries++) {
    const reply = await fetch(request.clone(), { signal: AbortSignal.timeout(10_000) }).catch(() => undefined);
    if (reply && reply.status < 500) return reply;
    await sleep(1000);
  }
  throw new Error(`modematch gave no answer in ${TRIES} tries.`);
}

const token = process.env.MODEMATCH_TOKEN;
const headers = token ? { authorization: `Bearer ${token}` } : {};
const modematch = createClient<paths>({ baseUrl, headers, fetch: sendAgain });
const path = { id: randomUUID() };

async function claimHost(wish?: operations['claimHost']['parameters']['query']): Promise<Schemas['Claim'] | undefined> {
  const query = { client, align: 2, ttl, ...wish };
  const { data, error } = await modematch.PUT('/claims/{id}', { params: { path, query }, body: {} });
  if (error && error.code !== 'DXGI_ERROR_NOT_CURRENTLY_AVAILABLE') throw new Error(error.detail);
  return data;
}

function text({ width, height, refreshRate }: Schemas['Screen']): string {
  return `${width}x${height}@${Number((refreshRate.numerator / refreshRate.denominator).toFixed(3))}`;
}

// A returning client keeps its host, if that is free and has a mode that meets or exceeds its screen.
const kept = lastOutputId ? await claimHost({ among: [lastOutputId], policy: 'at-least' }) : undefined;
const claim = kept ?? (await claimHost());
if (claim === undefined) {
  console.log('No free host can serve this client.');
  process.exit(0);
}
console.log(
  `Claimed ${claim.profileId}. Set ${claim.outputId} to ${text(claim.mode)}, and stream at ${text(claim.client)}.`,
);

// While the stream runs, do this every third of the ttl. Stop the stream if it fails, or the host is silent.
const renewed = await modematch.POST('/claims/{id}/renew', { params: { path, query: { ttl } } });
if (renewed.error) throw new Error(renewed.error.detail);
console.log(`Renewed. The host is ${renewed.data.state}.`);

const released = await modematch.DELETE('/claims/{id}', { params: { path } });
if (released.error) throw new Error(released.error.detail);
console.log('Released.');
