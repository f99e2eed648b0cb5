/** Connections to PostgreSQL, of which none is used again once it has fallen silent or its node has stepped down. */
import type { PostgresPool, PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { messageOf } from '../../problems.ts';
import { codeOf } from '../failures.ts';

const CONNECT_TIMEOUT_MS = 3000;
/** A connection that is silent for longer is taken for dead. */
const QUERY_TIMEOUT_MS = 5000;
/** So that a replica which only reads also follows its URL to a new primary. */
const LIFETIME_SECONDS = 30;

const TLS_MENDS: readonly [failure: RegExp, mend: string][] = [
  [
    /CERT|UNABLE_TO_VERIFY/,
    'sslmode=require checks the certificate and its host name here, as verify-full does. Add sslrootcert=FILE with ' +
      "your provider's CA to the URL, or use sslmode=no-verify to encrypt without the check",
  ],
  [/does not support SSL/, 'Turn on TLS in the server, or use sslmode=disable'],
  [/no encryption|SSL off/, 'If the server wants TLS, add sslmode=verify-full to the URL'],
];

function withMend(error: unknown): unknown {
  const mend = TLS_MENDS.find(([failure]) => failure.test(`${codeOf(error)} ${messageOf(error)}`))?.[1];
  return mend ? new Error(`${messageOf(error)}. ${mend}.`, { cause: error }) : error;
}

/**
 * pg leaves a connection open after a query on it has timed out, and the pool would hand it out again for ever.
 * This closes a connection on any failure that is not the server's own answer.
 */
function closingOnSilence(client: pg.PoolClient): PostgresPoolClient {
  let broken = false;
  let unconfirmed: Error | undefined;
  // If someone cancels its wait for the standby, a commit succeeds with a mere warning.
  function onNotice({ routine, message }: Pick<pg.DatabaseError, 'routine'> & { message?: string }): void {
    if (routine === 'SyncRepWaitForLSN') unconfirmed = new Error(message);
  }
  client.on('notice', onNotice);

  /** Of several statements, the last gives the result. */
  async function query(text: string, values: unknown[]): Promise<pg.QueryResult> {
    try {
      const results = await client.query(text, values);
      if (unconfirmed) throw unconfirmed;
      return Array.isArray(results) ? results.at(-1) : results;
    } catch (error) {
      broken ||= !(error instanceof pg.DatabaseError);
      if (broken) void client.end();
      throw error;
    }
  }
  function release(): void {
    client.off('notice', onNotice);
    client.release(broken);
  }
  // Nothing here streams, so the form of `query` that takes a cursor is left out.
  return { query: query as unknown as PostgresPoolClient['query'], release };
}

function newPool(url: string): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    application_name: 'modematch',
    // A process follows on one connection, writes on another, and looks for stalls on a third.
    max: 4,
    keepAlive: true,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS,
    maxLifetimeSeconds: LIFETIME_SECONDS,
  });
  // Unheard, these events end the process. The next query on a broken connection reports the failure.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  return pool;
}

export interface Pool extends PostgresPool {
  /** Drops every connection, so that the next one goes to where the URL now leads. */
  renew(): void;
}

export function openPool(url: string): Pool {
  let pool = newPool(url);
  return {
    connect: () => pool.connect().then(closingOnSilence, (error) => Promise.reject(withMend(error))),
    end: () => pool.end(),
    renew() {
      void pool.end();
      pool = newPool(url);
    },
  };
}
