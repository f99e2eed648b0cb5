/** Makes the display agree with the host's claim, whatever it finds. All that it knows, it asks the server for. */
import { messageOf } from '../../problems.ts';
import { LIMITS } from '../../schema/limits.ts';
import type { Applied } from '../apply/apply.ts';
import { call, type Destination, failureOf } from './destination.ts';
import { LAST_CALL_MS, type Presence } from './presence.ts';
import { type OnTrouble, pause, Retries } from './retries.ts';
import type { Claim, Seat } from './seat.ts';

export interface AgentLog {
  onSet(claim: Claim, applied: Applied): void;
  onFailed(claim: Claim, error: string): void;
  readonly onTrouble: OnTrouble;
}

/** The server's last word. */
interface Known {
  readonly etag: string;
  readonly claim?: Claim;
  /** With no claim, whether the display is back. */
  readonly isRestored?: boolean;
}

/** After a failure, so that the next claim goes to another host. */
const SILENCE_MS = 60_000;
/** A caller may be waiting for this host. */
const LONGEST_RETRY_MS = 10_000;

/** Resolves to `known` itself if nothing has changed within the time. */
async function nextClaim(destination: Destination, known: Known | undefined, waitSeconds: number): Promise<Known> {
  const patient = { ...destination, timeoutMs: destination.timeoutMs + 1000 * waitSeconds };
  const reply = await call(
    patient,
    'GET',
    `claim?wait=${waitSeconds}`,
    undefined,
    known && { 'if-none-match': known.etag },
  );
  // A host's claim ends with its profile. A proxy that compresses makes a tag weak.
  const isDeleted = reply.body?.reason === 'profile-not-found';
  const etag = isDeleted ? '"deleted"' : reply.etag?.replace(/^W\//, '');
  if (known && (reply.status === 304 || etag === known.etag)) return known;
  if (etag && (isDeleted || reply.status === 204)) return { etag };
  if (etag && reply.status === 200 && reply.body?.mode) return { etag, claim: reply.body as Claim };
  throw failureOf('The claim cannot be read', destination, reply);
}

export async function followClaims(presence: Presence, seat: Seat, log: AgentLog): Promise<void> {
  const { destination, periodMs } = presence;
  const { signal } = destination;

  async function setDisplay(claim: Claim): Promise<NonNullable<Claim['display']>> {
    try {
      const applied = await seat.set(claim);
      log.onSet(claim, applied);
      return { mode: applied.mode };
    } catch (error) {
      log.onFailed(claim, messageOf(error));
      // First, since the caller claims again as soon as it hears.
      await presence.fallSilent(SILENCE_MS);
      return { error: messageOf(error).slice(0, LIMITS.reportErrorLength) };
    }
  }

  async function reconcile(known: Known): Promise<Known> {
    const { etag, claim } = known;
    if (claim === undefined) {
      // Once only: a mode that someone sets later is not the agent's to undo.
      if (!known.isRestored) await seat.restore();
      return { etag, isRestored: true };
    }
    const { mode, error } = claim.display ?? {};
    if (error !== undefined && presence.isSilent) return known;
    // One failed read must not end a stream. A display that stays unreadable loses its heartbeat.
    if (mode && (await seat.shows(claim, mode).catch(() => true))) return known;
    const display = await setDisplay(claim);
    const reply = await call(destination, 'PUT', 'claim/display', display, { 'if-match': etag });
    // At 412 the claim has moved on, which the next read tells.
    if (reply.status === 204 || reply.status === 412) return { etag, claim: { ...claim, display } };
    throw failureOf('The report is not taken', destination, reply);
  }

  const retries = new Retries(Math.min(periodMs, LONGEST_RETRY_MS), log.onTrouble);
  const waitSeconds = Math.min(periodMs / 1000, LIMITS.waitSeconds);
  let known: Known | undefined;
  let retryMs: number | undefined;
  while (!signal?.aborted) {
    const startedAt = performance.now();
    try {
      const next = await nextClaim(destination, known, waitSeconds);
      // A replica that is shutting down answers at once, and so may a proxy.
      const isEarly = next === known && performance.now() - startedAt < 500 * waitSeconds;
      known = next;
      known = await reconcile(known);
      retryMs = isEarly ? retries.failed() : void retries.succeeded();
    } catch (error) {
      retryMs = signal?.aborted ? 0 : retries.failed(messageOf(error));
      // What was not done for a claim, or not reported, is asked for afresh.
      if (known?.claim) known = undefined;
    }
    if (retryMs) await pause(retryMs, signal);
  }

  const last = { ...destination, signal: undefined, timeoutMs: LAST_CALL_MS };
  known = await nextClaim(last, known, 0).catch(() => known);
  if (known && !known.claim) await reconcile(known);
}
