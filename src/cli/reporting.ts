/** What `capture --every` and `agent` share: their messages, and their stop. */
import type { Destination } from '../host/agent/destination.ts';
import { Presence, type Reporter } from '../host/agent/presence.ts';
import type { Stored } from '../host/agent/upload.ts';
import { complain, say, warn } from './terminal.ts';

const told = new Set<string>();

export function warnOnce(warnings: readonly string[]): void {
  for (const warning of warnings) if (!told.has(warning)) warn(warning);
  for (const warning of warnings) told.add(warning);
}

export function tellStored({ url }: Destination, { outcome, warnings }: Stored): void {
  warnOnce(warnings);
  say(`${outcome} ${url}`);
}

const stop = new AbortController();

export function onTrouble(message?: string): void {
  if (message === undefined) complain('All works again.');
  else complain(stop.signal.aborted ? message : `${message} Trying again.`);
}

/** A presence that ends at the first signal to stop. A second one ends the process. */
export function presenceUntilStopped(
  destination: Destination,
  periodSeconds: number,
  reporter: Omit<Reporter, 'onTrouble'>,
): Presence {
  // A host must not fall silent because its log has no reader, or no room.
  process.stdout.removeAllListeners('error').on('error', () => {});
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGBREAK']) process.once(signal, () => stop.abort());
  return new Presence({ ...destination, signal: stop.signal }, periodSeconds, { ...reporter, onTrouble });
}
