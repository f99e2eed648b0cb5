/** For a loop that outlasts its failures. */
import { setTimeout as sleep } from 'node:timers/promises';

const FIRST_DELAY_MS = 250;

/** Called when the trouble changes, and with nothing when it is over. */
export type OnTrouble = (message?: string) => void;

/** Ends early at the signal. */
export async function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  await sleep(Math.max(0, ms), undefined, { signal }).catch(() => {});
}

export class Retries {
  private failures = 0;
  private trouble: string | undefined;
  private readonly longestMs: number;
  private readonly onTrouble: OnTrouble;

  constructor(longestMs: number, onTrouble: OnTrouble) {
    this.longestMs = longestMs;
    this.onTrouble = onTrouble;
  }

  succeeded(): void {
    this.failures = 0;
    this.tell(undefined);
  }

  /** Returns how long to wait: twice as long each time, and by chance up to half less, so that a fleet spreads out. */
  failed(message = this.trouble): number {
    this.tell(message);
    return Math.min(this.longestMs, FIRST_DELAY_MS * 2 ** this.failures++) * (1 - Math.random() / 2);
  }

  private tell(message: string | undefined): void {
    if (message !== this.trouble) this.onTrouble(message);
    this.trouble = message;
  }
}
