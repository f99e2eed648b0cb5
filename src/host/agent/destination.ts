/** Calls on one profile on a server. No message from here holds the token. */
import http, { type IncomingMessage, type RequestOptions } from 'node:http';
import https from 'node:https';
import { json } from 'node:stream/consumers';
import { messageOf } from '../../problems.ts';

export interface Destination {
  /** The profile's. */
  readonly url: URL;
  readonly token: string | undefined;
  /** Whether the server keeps what operators have set on the stored profile. */
  readonly keep: boolean;
  readonly timeoutMs: number;
  /** Ends the calls. */
  readonly signal?: AbortSignal;
}

/** Whatever answers may be no modematch. */
interface Body {
  readonly profile?: { readonly id?: unknown } | null;
  readonly mode?: unknown;
  readonly components?: { readonly schemas?: { readonly Output?: { readonly properties?: object } } };
  readonly warnings?: unknown;
  readonly reason?: unknown;
  readonly detail?: unknown;
}

export interface Reply {
  /** 0 if nothing answered. */
  readonly status: number;
  readonly body?: Body | null;
  readonly etag?: string;
  readonly text: string;
}

/** A failure that may pass by itself. */
export class PassingFailure extends Error {}

const TIMEOUT_MS = 30_000;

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
  return { url, token, keep, timeoutMs: TIMEOUT_MS };
}

/** Not through fetch, whose keep-alive socket option makes every connection fail under Wine 8. */
function send(
  { url, token, timeoutMs, signal }: Destination,
  options: RequestOptions,
  body?: string,
): Promise<IncomingMessage> {
  const { request } = url.protocol === 'https:' ? https : http;
  const headers = {
    ...options.headers,
    ...(body && { 'content-type': 'application/json' }),
    ...(token && { authorization: `Bearer ${token}` }),
  };
  return new Promise((resolve, reject) => {
    const sent = request(url, { ...options, headers, agent: false, signal }, resolve);
    const timer = setTimeout(() => sent.destroy(new Error(`no reply came in ${timeoutMs / 1000} seconds`)), timeoutMs);
    sent
      .on('error', reject)
      .on('close', () => clearTimeout(timer))
      .end(body);
  });
}

/** `below` is the path and query under the profile's. */
export async function call(
  destination: Destination,
  method: 'GET' | 'PUT',
  below: string,
  body?: object,
  headers?: Record<string, string>,
): Promise<Reply> {
  const { pathname, search } = new URL(below, `${destination.url}/`);
  try {
    const response = await send(destination, { method, path: pathname + search, headers }, JSON.stringify(body));
    const {
      statusCode: status = 0,
      headers: { location, etag },
    } = response;
    const reply = (await json(response).catch(() => null)) as Body | null;
    const otherwise = location ? `It redirects to ${location}.` : 'That is no modematch reply. Check --url.';
    const detail = typeof reply?.detail === 'string' ? reply.detail : otherwise;
    return { status, body: reply, etag, text: `answered ${status}. ${detail}` };
  } catch (error) {
    return { status: 0, text: `did not answer: ${messageOf((error as Error).cause ?? error)}.` };
  }
}

export function isDown({ status }: Reply): boolean {
  return [0, 502, 503, 504].includes(status);
}

export function failureOf(what: string, { url }: Destination, reply: Reply): Error {
  const mend =
    reply.status === 401 || reply.status === 403 ? " Set MODEMATCH_TOKEN to this host's token or a write token." : '';
  const mayPass = reply.status === 0 || reply.status === 429 || reply.status >= 500;
  return new (mayPass ? PassingFailure : Error)(`${what}: ${url} ${reply.text.replace(/\p{Cc}+/gu, ' ')}${mend}`);
}
