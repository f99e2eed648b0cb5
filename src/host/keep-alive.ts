/** Keeps a server told that this host is alive, and of its profile. */
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../problems.ts';
import type { ProfileDocument } from '../schema/profile.ts';
import { type Destination, failureOf, put, ServerDown } from './destination.ts';
import { type Stored, upload } from './upload.ts';

export interface Agent {
  capture(): Promise<ProfileDocument>;
  onStored(stored: Stored): void;
  /** Called when the trouble changes, and with nothing when it is over. */
  onTrouble(message?: string): void;
}

/** Three periods and a second must fit a heartbeat's longest life, which is a day. */
export const MAX_PERIOD_SECONDS = 28_799;

/** False if the server does not have the profile. */
async function sendHeartbeat(destination: Destination, periodSeconds: number): Promise<boolean> {
  // One that gets no answer must leave time for the next.
  const timeoutMs = Math.min(destination.timeoutMs, 2 * periodSeconds * 1000);
  const reply = await put({ ...destination, timeoutMs }, `heartbeat?ttl=${3 * periodSeconds + 1}`);
  if (reply.status === 204 || reply.body?.reason === 'profile-not-found') return reply.status === 204;
  throw failureOf('The heartbeat is not taken', destination, reply);
}

/**
 * Ends only if its first round fails for another cause than a server that is down, as a wrong token makes it.
 * A host whose displays cannot be read sends no heartbeat, since it could not stream.
 */
export async function keepAlive(destination: Destination, periodSeconds: number, agent: Agent): Promise<never> {
  let storedText: string | undefined;
  let hasWorked = false;
  let trouble: string | undefined;

  async function round(): Promise<void> {
    const profile = await agent.capture();
    const text = JSON.stringify(profile);
    if (text === storedText && (await sendHeartbeat(destination, periodSeconds))) return;
    // A change of mode must not undo what operators have set meanwhile.
    agent.onStored(await upload({ ...destination, keep: destination.keep || storedText !== undefined }, profile, []));
    storedText = text;
    await sendHeartbeat(destination, periodSeconds);
  }

  for (;;) {
    const next = performance.now() + periodSeconds * 1000;
    let message: string | undefined;
    try {
      await round();
      hasWorked = true;
    } catch (error) {
      if (!hasWorked && !(error instanceof ServerDown)) throw error;
      message = messageOf(error);
    }
    if (message !== trouble) agent.onTrouble(message);
    trouble = message;
    await sleep(Math.max(0, next - performance.now()));
  }
}
