/** Stores a profile on a server. No message from here holds the token. */
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../problems.ts';
import type { ProfileDocument } from '../schema/profile.ts';

export interface Destination {
  /** The profile's. */
  readonly url: URL;
  readonly token: string | undefined;
  /** Whether the server keeps what operators have set on the stored profile. */
  readonly keep: boolean;
}

export interface Stored {
  readonly outcome: 'Created' | 'Replaced';
  /** The server's, such as of the labels that were dropped. */
  readonly warnings: string[];
}

/** Whatever answers may be no modematch. */
interface Body {
  readonly profile?: { readonly id?: unknown } | null;
  readonly warnings?: unknown;
  readonly detail?: unknown;
}

interface Reply {
  /** 0 if nothing answered. */
  readonly status: number;
  readonly body?: Body | null;
  readonly text: string;
}

const TIMEOUT_MS = 30_000;
/** A task that starts with the machine can be up before the network is. */
const RETRY_DELAYS_MS = [1000, 2000, 4000, 8000];
const PASSING_FAILURES = [0, 502, 503, 504];
const NO_HDR = "The server is of an earlier release, so the outputs' hdr is not stored. Upgrade it, and capture again.";

export function destinationOf(server: string, id: string, givenToken: string | undefined, keep = false): Destination {
  const url = URL.canParse(server) ? new URL(server) : undefined;
  // The value is not repeated, since it may hold a password.
  if (url === undefined || !/^https?:$/.test(url.protocol)) {
    throw new Error(
      "--url is no http or https URL. Give the server's address, such as http://modematch.internal:8080.",
    );
  }
  if (url.username || url.password || url.search) {
    throw new Error('--url holds a user name, password or query. Leave it out, and put the token in MODEMATCH_TOKEN.');
  }
  const token = givenToken?.trim() || undefined;
  if (token !== undefined && !/^[!-~]+$/.test(token)) {
    throw new Error('MODEMATCH_TOKEN holds a space, a line break or a character outside ASCII. Set it to one token.');
  }
  url.pathname = `${url.pathname.replace(/\/+$/, '')}/profiles/${encodeURIComponent(id)}`;
  return { url, token, keep };
}

/** Not through fetch, whose keep-alive socket option makes every connection fail under Wine 8. */
function send({ url, token, keep }: Destination, body: string): Promise<IncomingMessage> {
  // An import stores a profile as a plain PUT does, and its reply tells what was lost.
  const path = `${url.pathname}/import${keep ? '?keep=true' : ''}`;
  const { request } = url.protocol === 'https:' ? https : http;
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  const options = { method: 'PUT', path, headers, agent: false, signal: AbortSignal.timeout(TIMEOUT_MS) };
  return new Promise((resolve, reject) => request(url, options, resolve).on('error', reject).end(body));
}

async function put(destination: Destination, body: string): Promise<Reply> {
  try {
    const response = await send(destination, body);
    const { statusCode: status = 0, headers } = response;
    const reply = (await json(response).catch(() => null)) as Body | null;
    const otherwise = headers.location
      ? `It redirects to ${headers.location}.`
      : 'That is no modematch reply. Check --url.';
    const detail = typeof reply?.detail === 'string' ? reply.detail : otherwise;
    return { status, body: reply, text: `answered ${status}. ${detail}` };
  } catch (error) {
    return { status: 0, text: `did not answer: ${messageOf((error as Error).cause ?? error)}.` };
  }
}

function withoutHdr({ adapters, ...rest }: ProfileDocument): ProfileDocument {
  const plain = adapters.map((each) => ({ ...each, outputs: each.outputs.map(({ hdr: _hdr, ...output }) => output) }));
  return { ...rest, adapters: plain };
}

export async function upload(
  destination: Destination,
  profile: ProfileDocument,
  retryDelaysMs: readonly number[] = RETRY_DELAYS_MS,
): Promise<Stored> {
  const body = JSON.stringify(profile);
  let reply = await put(destination, body);
  for (const delay of retryDelaysMs) {
    if (!PASSING_FAILURES.includes(reply.status)) break;
    await sleep(delay);
    reply = await put(destination, body);
  }
  const hasHdr = profile.adapters.some(({ outputs }) => outputs.some(({ hdr }) => hdr !== undefined));
  if (reply.status === 400 && reply.text.includes('.hdr is unknown') && hasHdr) {
    const { outcome, warnings } = await upload(destination, withoutHdr(profile), retryDelaysMs);
    return { outcome, warnings: [...warnings, NO_HDR] };
  }
  if (reply.body?.profile?.id === profile.id && (reply.status === 200 || reply.status === 201)) {
    const warnings = [reply.body?.warnings ?? []]
      .flat()
      .map((each) => String(each).replace('Give keep=true', 'Give --keep'));
    return { outcome: reply.status === 201 ? 'Created' : 'Replaced', warnings };
  }
  const mend = reply.status === 401 || reply.status === 403 ? ' Set MODEMATCH_TOKEN to a write token.' : '';
  throw new Error(`The profile is not stored: ${destination.url} ${reply.text.replace(/\p{Cc}+/gu, ' ')}${mend}`);
}
