/** Claims, renews and releases a host for one stream, through a client generated from openapi/openapi.json. */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import createClient from 'openapi-fetch';
import type { components, operations, paths } from './modematch.js';

type Schemas = components['schemas'];

const TRIES = 10;
const HOSTS_TO_TRY = 3;
const ttl = 60;
/** The seconds that a host's agent gets to set the mode. */
const wait = Number(process.env.MODEMATCH_WAIT ?? 15);

const [baseUrl, client, lastOutputId] = process.argv.slice(2);
if (!baseUrl || !client) {
  console.error('Usage: npm run orchestrator -- URL CLIENT [OUTPUT]');
  process.exit(2);
}

/** Every call on a claim is safe to repeat, so after no reply or a server's error, send it again. */
async function sendAgain(request: Request): Promise<Response> {
  for (let tries = 0; tries < TRIES; tries++) {
    const signal = AbortSignal.timeout(1000 * (wait + 10));
    const reply = await fetch(request.clone(), { signal }).catch(() => undefined);
    if (reply && reply.status < 500) return reply;
    await sleep(1000);
  }
  throw new Error(`modematch gave no answer in ${TRIES} tries.`);
}

const token = process.env.MODEMATCH_TOKEN;
const headers = token ? { authorization: `Bearer ${token}` } : {};
const modematch = createClient<paths>({ baseUrl, headers, fetch: sendAgain });

async function claimHost(wish?: operations['claimHost']['parameters']['query']): Promise<Schemas['Claim'] | undefined> {
  const [path, query] = [{ id: randomUUID() }, { client, align: 2, ttl, wait, ...wish }];
  const { data, error } = await modematch.PUT('/claims/{id}', { params: { path, query }, body: {} });
  if (error && error.code !== 'DXGI_ERROR_NOT_CURRENTLY_AVAILABLE') throw new Error(error.detail);
  return data;
}

async function release({ id }: Schemas['Claim']): Promise<void> {
  const { error } = await modematch.DELETE('/claims/{id}', { params: { path: { id } } });
  if (error) throw new Error(error.detail);
}

/** An agent that reports an error takes its host out for a minute, so a claim under a new id goes elsewhere. */
async function claimWorkingHost(): Promise<Schemas['Claim'] | undefined> {
  for (let hosts = 0; hosts < HOSTS_TO_TRY; hosts++) {
    // A returning client keeps its host, if that is free and has a mode that meets or exceeds its screen.
    const kept = lastOutputId ? await claimHost({ among: [lastOutputId], policy: 'at-least' }) : undefined;
    const claim = kept ?? (await claimHost());
    if (!claim?.display?.error) return claim;
    console.log(`${claim.profileId} failed: ${claim.display.error}`);
    await release(claim);
  }
  return undefined;
}

function text({ width, height, refreshRate }: Schemas['Screen']): string {
  return `${width}x${height}@${Number((refreshRate.numerator / refreshRate.denominator).toFixed(3))}`;
}

const claim = await claimWorkingHost();
if (claim === undefined) {
  console.log('No free host can serve this client.');
  process.exit(0);
}
// A host with no agent reports nothing, and its mode is yours to set.
const shown = claim.display?.mode;
const display = shown
  ? `${claim.outputId} is at ${text(shown)}, so`
  : `Set ${claim.outputId} to ${text(claim.mode)}, and`;
console.log(`Claimed ${claim.profileId}. ${display} stream at ${text(claim.client)}.`);

// While the stream runs, do this every third of the ttl. Stop the stream if it fails, or the host is silent.
const renewed = await modematch.POST('/claims/{id}/renew', { params: { path: { id: claim.id }, query: { ttl } } });
if (renewed.error) throw new Error(renewed.error.detail);
console.log(`Renewed. The host is ${renewed.data.state}.`);

await release(claim);
console.log('Released.');
