import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { BlockList, isIP } from 'node:net';
import type { RouteOptions } from 'fastify';
import { Problem, quote } from '../problems.ts';
import { hostNamedIn, hostToken } from '../profile/host-token.ts';
import { type Access, type Api, addRouteHook } from './api.ts';

export interface AuthOptions {
  /** The address that the server listens on. */
  readonly host: string;
  readonly readTokens: readonly string[];
  readonly writeTokens: readonly string[];
  readonly hostSecrets: readonly string[];
}

export const DOCS_PATH = '/docs';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  const name = host.toLowerCase().replace(/^\[(.*)\]$/, '$1');
  return name === 'localhost' || (isIP(name) !== 0 && LOOPBACK.check(name, isIP(name) === 6 ? 'ipv6' : 'ipv4'));
}

export function accessOf(route: Pick<RouteOptions, 'method' | 'url' | 'config'>): Access {
  // Swagger UI's routes are its plugin's, and cannot opt out for themselves.
  if (route.url === DOCS_PATH || route.url.startsWith(`${DOCS_PATH}/`)) return 'open';
  const onlyReads = [route.method].flat().every((method) => method === 'GET' || method === 'HEAD');
  return route.config?.access ?? (onlyReads ? 'read' : 'write');
}

function digest(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

/** All have one length, and all are compared, so the time tells nothing of any token. */
function isAmong(given: Buffer, known: readonly Buffer[]): boolean {
  return known.filter((each) => timingSafeEqual(given, each)).length > 0;
}

interface Credentials {
  readonly headers: IncomingHttpHeaders;
  readonly params?: unknown;
}

function tokenOf({ headers }: Credentials): string | undefined {
  return /^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
}

/** The profile whose own token a request has. */
export function hostOf({ hostSecrets }: AuthOptions, request: Credentials): string | undefined {
  const token = tokenOf(request) ?? '';
  const id = hostNamedIn(token);
  if (id === undefined) return undefined;
  // Its length follows from the id, and so is no secret.
  const [given, known] = [Buffer.from(token), hostSecrets.map((secret) => Buffer.from(hostToken(secret, id)))];
  return given.length === known[0]?.length && isAmong(given, known) ? id : undefined;
}

/** Returns the refusal, if there is one. */
export type Check = (request: Credentials) => Problem | undefined;

/** The check that a route needs, if any. */
export type Guard = (route: RouteOptions) => Check | undefined;

function tokenCheck({ readTokens, writeTokens }: AuthOptions, access: Access): Check {
  const [readers, writers] = [readTokens.map(digest), writeTokens.map(digest)];
  return (request) => {
    const token = tokenOf(request);
    if (token === undefined)
      return new Problem('token-required', 'No token was sent. Add "Authorization: Bearer <token>".');
    const given = digest(token);
    const [reads, writes] = [isAmong(given, readers), isAmong(given, writers)];
    if (writes || (reads && access === 'read')) return undefined;
    if (reads) return new Problem('write-forbidden', 'This token only reads. Use one of MODEMATCH_WRITE_TOKENS.');
    return new Problem('token-required', 'The token is not one of those configured.');
  };
}

/** The Host header counts too, or a web page could rebind its own name to this address and write. */
function loopbackCheck({ host }: AuthOptions): Check {
  const listensOnLoopback = isLoopback(host);
  return ({ headers: { host: named = '' } }) => {
    if (listensOnLoopback && isLoopback(named.replace(/:\d*$/, ''))) return undefined;
    const cause = listensOnLoopback ? `Host is ${quote(named)}` : `The server listens on ${host}`;
    const mend = 'With no token set, writes work only on loopback. Set MODEMATCH_WRITE_TOKENS';
    return new Problem('write-forbidden', `${cause}. ${mend}.`);
  };
}

/** A host's token passes where the route says so, for its own id. Any other request meets `otherwise`. */
function hostCheck(options: AuthOptions, { config }: RouteOptions, otherwise: Check | undefined): Check {
  return (request) => {
    const host = hostOf(options, request);
    if (host === undefined) return otherwise?.(request);
    if (config?.forOwnHost && (request.params as { id: string }).id === host) return undefined;
    const detail = `This is the token of the host ${quote(host)}. It may only store or import that profile, send its heartbeat, and read and report on its claim.`;
    return new Problem('host-token-forbidden', detail);
  };
}

export function createGuard(options: AuthOptions): Guard {
  const anyToken = options.readTokens.length + options.writeTokens.length + options.hostSecrets.length > 0;
  const checks: Record<Access, Check | undefined> = {
    open: undefined,
    read: options.readTokens.length > 0 ? tokenCheck(options, 'read') : undefined,
    write: anyToken ? tokenCheck(options, 'write') : loopbackCheck(options),
  };
  return (route) => {
    const access = accessOf(route);
    return access !== 'open' && options.hostSecrets.length > 0
      ? hostCheck(options, route, checks[access])
      : checks[access];
  };
}

/** Guards every route that is added later, unless it opts out with `access: 'open'`. */
export function guardRoutes(app: Api, guard: Guard): void {
  app.addHook('onRoute', (route) => {
    const check = guard(route);
    if (check) addRouteHook(route, 'onRequest', (request, _reply, done) => done(check(request)));
  });
}
