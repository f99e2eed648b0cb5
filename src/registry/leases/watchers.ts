/** Those who wait for a host's claim to change. */
export class Watchers {
  count = 0;
  private readonly byProfile = new Map<string, (() => void)[]>();

  add(profileId: string, wake: () => void): void {
    this.byProfile.set(profileId, (this.byProfile.get(profileId) ?? []).concat(wake));
    this.count++;
  }

  delete(profileId: string, wake: () => void): void {
    const others = this.byProfile.get(profileId)?.filter((each) => each !== wake) ?? [];
    if (others.length > 0) this.byProfile.set(profileId, others);
    else this.byProfile.delete(profileId);
    this.count--;
  }

  wake(profileId: string): void {
    for (const wake of this.byProfile.get(profileId) ?? []) wake();
  }
}
