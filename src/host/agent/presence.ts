/** Keeps a server told that this host is alive, and of its profile. */
import { messageOf } from '../../problems.ts';
import { LIMITS } from '../../schema/limits.ts';
import type { ProfileDocument } from '../../schema/profile.ts';
import { call, type Destination, failureOf, PassingFailure } from './destination.ts';
import { type OnTrouble, pause, Retries } from './retries.ts';
import { type Stored, upload } from './upload.ts';

export interface Reporter {
  capture(): Promise<ProfileDocument>;
  onStored(stored: Stored): void;
  readonly onTrouble: OnTrouble;
}

/** Three periods and a second must fit a heartbeat's longest life. */
export const MAX_PERIOD_SECONDS = Math.floor((LIMITS.ttlSeconds - 1) / 3);
/** How long a process that is told to stop waits for the server. */
export const LAST_CALL_MS = 2000;

/** False if the server does not have the profile. */
async function sendHeartbeat(destination: Destination, ttlSeconds: number): Promise<boolean> {
  const reply = await call(destination, 'PUT', `heartbeat?ttl=${ttlSeconds}`);
  // A server of 0.2.0 takes no less than a second.
  if (reply.status === 400 && ttlSeconds === 0) return sendHeartbeat(destination, 1);
  if (reply.status === 204 || reply.body?.reason === 'profile-not-found') return reply.status === 204;
  throw failureOf('The heartbeat is not taken', destination, reply);
}

export class Presence {
  readonly destination: Destination;
  readonly periodMs: number;
  private readonly reporter: Reporter;
  /** What the server is known to have. */
  private storedText: string | undefined;
  private hasStored = false;
  private silentUntil = 0;
  private lastBeat: Promise<unknown> = Promise.resolve();
  /** Ends the pause between two rounds. */
  private waking = new AbortController();
  /** A heartbeat outlasts the stop, since the one that ends it must come after it. */
  private readonly ended = new AbortController();

  constructor(destination: Destination, periodSeconds: number, reporter: Reporter) {
    this.periodMs = 1000 * periodSeconds;
    // A call that gets no answer must leave time for the next heartbeat.
    this.destination = { ...destination, timeoutMs: Math.min(destination.timeoutMs, 2 * this.periodMs) };
    this.reporter = reporter;
  }

  get isSilent(): boolean {
    return performance.now() < this.silentUntil;
  }

  /** Once this resolves, the host gets no new claim for so long. */
  async fallSilent(ms: number): Promise<void> {
    this.silentUntil = Math.max(this.silentUntil, performance.now() + ms);
    await Promise.race([this.lastBeat, pause(LAST_CALL_MS, this.ended.signal)]);
    this.waking.abort();
    await this.beat();
  }

  /**
   * Ends the heartbeat at the destination's signal. Throws only if its first round fails in a way that will not pass,
   * as by a wrong token. `onStarted` is called once the server knows the host.
   */
  async run(onStarted = (): void => {}): Promise<void> {
    const stopped = new Promise((resolve) => this.destination.signal?.addEventListener('abort', resolve));
    // A capture may take seconds.
    await Promise.race([this.rounds(onStarted), stopped]);
    const deadline = setTimeout(() => this.ended.abort(), 2 * LAST_CALL_MS);
    await this.fallSilent(Infinity).catch((error) => this.reporter.onTrouble(messageOf(error)));
    clearTimeout(deadline);
    this.ended.abort();
  }

  private async rounds(onStarted: () => void): Promise<void> {
    const { signal } = this.destination;
    const retries = new Retries(this.periodMs, this.reporter.onTrouble);
    for (let hasWorked = false; !signal?.aborted; ) {
      let next = performance.now() + this.periodMs;
      try {
        await this.round();
        if (!hasWorked) onStarted();
        hasWorked = true;
        retries.succeeded();
      } catch (error) {
        if (signal?.aborted) return;
        if (!hasWorked && !(error instanceof PassingFailure)) throw error;
        next = Math.min(next, performance.now() + retries.failed(messageOf(error)));
      }
      if (signal?.aborted) return;
      this.waking = new AbortController();
      await pause(Math.min(next, this.isSilent ? this.silentUntil : next) - performance.now(), this.waking.signal);
    }
  }

  private beat(): Promise<boolean> {
    const ttlSeconds = this.isSilent ? 0 : Math.ceil((3 * this.periodMs) / 1000) + 1;
    const sent = sendHeartbeat({ ...this.destination, signal: this.ended.signal }, ttlSeconds);
    this.lastBeat = sent.catch(() => {});
    // One that was slow may have undone a silence.
    return sent.then((isKnown) => (ttlSeconds > 0 && this.isSilent ? this.beat() : isKnown));
  }

  /** A host whose displays cannot be read sends no heartbeat, since it could not stream. */
  private async round(): Promise<void> {
    const { destination, reporter, hasStored } = this;
    const profile = await reporter.capture();
    const text = JSON.stringify(profile);
    // The heartbeat comes first, so that a profile which cannot be stored does not silence the host.
    const isKnown = hasStored && (await this.beat());
    if (isKnown && text === this.storedText) return;
    this.storedText = undefined;
    // A change of mode must not undo what operators have set meanwhile.
    reporter.onStored(await upload({ ...destination, keep: destination.keep || hasStored }, profile, []));
    [this.storedText, this.hasStored] = [text, true];
    if (!isKnown) await this.beat();
  }
}
