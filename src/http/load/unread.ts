/** Replies that wait for their readers. They give up their places at the gate, as far as a budget allows. */
import type { ServerResponse } from 'node:http';

const CHECK_MS = 10;
/** What a long reply holds besides its buffered text. */
const BYTES_PER_REPLY = 512 * 1024;
/** While the budget is short, a connection that has taken nothing for this long is closed. */
const STALL_MS = 2000;

export class UnreadReplies {
  private readonly budget: number;
  private held = 0;
  private wasFullAt = -Infinity;

  constructor(budget: number) {
    this.budget = budget;
  }

  /** Calls `release` once: when the reply has ended, or is kept here. */
  whenGone(response: ServerResponse, release: () => void): void {
    const check = setInterval(() => {
      if (response.writableLength > 0 && this.keep(response)) leave();
    }, CHECK_MS);
    function leave(): void {
      clearInterval(check);
      response.off('close', leave);
      release();
    }
    if (response.destroyed) leave();
    else response.on('close', leave);
  }

  private keep(response: ServerResponse): boolean {
    if (this.held >= this.budget) {
      this.wasFullAt = performance.now();
      return false;
    }
    const bytes = BYTES_PER_REPLY + response.writableLength;
    this.held += bytes;
    response.on('close', () => {
      this.held -= bytes;
    });
    // Node counts it as activity when the system takes any part of a write.
    response.setTimeout(STALL_MS, () => {
      if (performance.now() - this.wasFullAt < STALL_MS) response.destroy();
      else response.setTimeout(STALL_MS);
    });
    response.prependListener('finish', () => response.socket?.setTimeout(0));
    return true;
  }
}
