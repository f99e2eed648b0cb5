/** The server's log: JSON lines for a program, and readable ones for a person at a terminal. */
import { type Logger, pino } from 'pino';
import { outputsOf } from '../../profile/profile.ts';
import type { Snapshot } from '../../registry/snapshot.ts';
import { printable } from '../terminal.ts';

type Entry = Record<string, unknown> & { readonly err?: { readonly message?: string; readonly stack?: string } };

/** The members that a readable line leaves out, or shows in a place of their own. */
const UNLISTED = new Set('level time pid hostname msg err method path status reason ms reqId'.split(' '));

export function readable(entry: Entry): string {
  const { msg, method, path, status, reason, ms, reqId, err } = entry;
  const outcome = [method, path, status, reason, ms === undefined ? undefined : `${ms} ms`, reqId && `(${reqId})`];
  const words = status === undefined ? [msg] : outcome;
  const rest = Object.entries(entry).flatMap(([key, value]) =>
    UNLISTED.has(key) ? [] : `${key}=${JSON.stringify(value)}`,
  );
  // Only a fault of ours has a stack worth reading.
  const cause = reason === 'internal-error' || entry.level === 60 ? err?.stack?.split('\n') : err && [err.message];
  const lines = [[...words, ...rest].filter((word) => word !== undefined).join(' '), ...(cause ?? [])];
  return lines.map((line) => printable(String(line))).join('\n    ');
}

export async function createLog(level: string, isTerminal: boolean): Promise<Logger> {
  if (!isTerminal) return pino({ level });
  const { build } = await import('pino-pretty');
  const format = { translateTime: 'SYS:HH:MM:ss', ignore: 'pid,hostname', hideObject: true, messageFormat: readable };
  return pino({ level }, build({ ...format, sync: true }));
}

function callToTry(url: string, snapshot: Snapshot): string {
  const outputs = snapshot.profilePage({}).items.flatMap(({ profile }) => outputsOf(profile));
  const output = outputs.find(({ available, list }) => available && list.rowCount > 0);
  if (output === undefined) return `${url}/profiles`;
  return `'${url}/outputs/${output.id}/closest-match?policy=streaming&width=2556&height=1179&refreshRate=120'`;
}

/** Where to go next, for the person who has just started the server. */
export function welcome(url: string, snapshot: Snapshot, needsToken: boolean): string {
  const token = needsToken ? '-H "Authorization: Bearer $TOKEN" ' : '';
  const empty =
    snapshot.outputCount === 0 ? ['', 'The registry is empty. Add a host in the console, or pass --examples.'] : [];
  const lines = [
    `Console  ${url}/console/`,
    `API      ${url}/docs`,
    `Try      curl ${token}${callToTry(url, snapshot)}`,
  ];
  return ['', ...[...lines, ...empty].map((line) => line && `  ${line}`), ''].join('\n');
}
