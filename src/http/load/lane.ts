/** A route's places, and the requests that wait for one. */

export interface Waiter {
  readonly url: string;
  /** It has been given a place. */
  start(): void;
  refuse(refusal: Error): void;
}

/** No URL takes more than half of the places, so a flood of one costly request holds up no cheap one. */
export class Lane {
  /** Oldest first. */
  readonly waiting = new Set<Waiter>();
  private readonly places: number;
  private readonly takenBy = new Map<string, number>();
  private taken = 0;

  constructor(places: number) {
    this.places = places;
  }

  /** Takes a place, if there is one for this URL. */
  take(url: string): boolean {
    const own = this.takenBy.get(url) ?? 0;
    if (this.taken === this.places || own === this.places / 2) return false;
    this.takenBy.set(url, own + 1);
    this.taken++;
    return true;
  }

  release(url: string): void {
    const own = (this.takenBy.get(url) as number) - 1;
    if (own > 0) this.takenBy.set(url, own);
    else this.takenBy.delete(url);
    this.taken--;
    for (const waiter of this.waiting) {
      if (this.taken === this.places) break;
      if (this.take(waiter.url)) waiter.start();
    }
  }
}
