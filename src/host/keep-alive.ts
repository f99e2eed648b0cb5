/** Keeps a server told that this host is alive, and of its profile. */
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../problems.ts';
import { LIMITS } from '../schema/limits.ts';
import type { ProfileDocument } from '../schema/profile.ts';
import { type Destination, failureOf, PassingFailure, put } from './destination.ts';
import { type Stored, upload } from './upload.ts';

export interface Agent {
  capture(): Promise<ProfileDocument>;
  onStored(stored: Stored): void;
  /** Called when the trouble changes, and with nothing when it is over. */
  onTrouble(message?: string): void;
}

/** Three periods and a second must fit a heartbeat's longest life. */
export const MAX_PERIOD_SECONDS = Math.floor((LIMITS.ttlSeconds - 1) / 3);

/** False if the server does not have the profile. */
async function sendHeartbeat(destination: Destination, periodSeconds: number): Promise<boolean> {
  const reply = await put(destination, `heartbeat?ttl=${3 * periodSeconds + 1}`);
  if (reply.status === 204 || reply.body?.reason === 'profile-not-found') return reply.status === 204;
  throw failureOf('The heartbeat is not taken', destination, reply);
}

/**
 * Ends only if its first round fails in a way that will not pass, as by a wrong token.
 * A host whose displays cannot be read sends no heartbeat, since it could not stream.
 */
export async function keepAlive(given: Destination, periodSeconds: number, agent: Agent): Promise<never> {
  // A call that gets no answer must leave time for the next heartbeat.
  const destination = { ...given, timeoutMs: Math.min(given.timeoutMs, 2 * periodSeconds * 1000) };
  /** What the server is known to have. */
  let storedText: string | undefined;
  let hasStored = false;
  let hasWorked = false;
  let trouble: string | undefined;

  async function round(): Promise<void> {
    const profile = await agent.capture();
    const text = JSON.stringify(profile);
    // The heartbeat comes first, so that a profile which cannot be stored does not silence the host.
    const isKnown = hasStored && (await sendHeartbeat(destination, periodSeconds));
    if (isKnown && text === storedText) return;
    storedText = undefined;
    // A change of mode must not undo what operators have set meanwhile.
    agent.onStored(await upload({ ...destination, keep: destination.keep || hasStored }, profile, []));
    [storedText, hasStored] = [text, true];
    if (!isKnown) await sendHeartbeat(destination, periodSeconds);
  }

  for (;;) {
    const next = performance.now() + periodSeconds * 1000;
    let message: string | undefined;
    try {
      await round();
      hasWorked = true;
    } catch (error) {
      if (!hasWorked && !(error instanceof PassingFailure)) throw error;
      message = messageOf(error);
    }
    if (message !== trouble) agent.onTrouble(message);
    trouble = message;
    await sleep(Math.max(0, next - performance.now()));
  }
}
