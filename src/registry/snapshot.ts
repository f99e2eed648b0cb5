import { Problem, quote } from '../problems.ts';
import { outputsOf, type PlacedOutput, placeOutputs } from '../profile/profile.ts';
import { type Change, isStored, type StoredProfile } from '../storage/change.ts';
import { Fleet } from './search/fleet.ts';
import type { LabelQuery } from './selector.ts';
import { type Page, type PageWish, pageOf, sortedMap } from './sorted-map.ts';

export type PageRequest = LabelQuery & PageWish;

export function profileNotFound(id: string): Problem {
  return new Problem('profile-not-found', `No profile has the id ${quote(id)}. GET /profiles lists them.`);
}

export function outputNotFound(id: string): Problem {
  const mend = 'GET /outputs lists them; by default the first output of a profile is "<profile id>.0"';
  return new Problem('output-not-found', `No output has the id ${quote(id)}. ${mend}.`);
}

/** The registry in memory, as of one revision. Every read is answered from here. */
export class Snapshot {
  readonly fleet = new Fleet();
  /** Each with the fleet's slot of its first output, which carries its labels. */
  private readonly profiles = sortedMap<{ readonly stored: StoredProfile; readonly slot: number }>();
  private readonly outputs = new Map<string, PlacedOutput>();

  get profileCount(): number {
    return this.profiles.size;
  }

  get outputCount(): number {
    return this.outputs.size;
  }

  findProfile(id: string): StoredProfile | undefined {
    return this.profiles.get(id)?.stored;
  }

  findOutput(id: string): PlacedOutput | undefined {
    return this.outputs.get(id);
  }

  profile(id: string): StoredProfile {
    const stored = this.findProfile(id);
    if (stored === undefined) throw profileNotFound(id);
    return stored;
  }

  output(id: string): PlacedOutput {
    const placed = this.outputs.get(id);
    if (placed === undefined) throw outputNotFound(id);
    return placed;
  }

  /** In id order. */
  allProfiles(): StoredProfile[] {
    return this.profiles.valuesArray().map(({ stored }) => stored);
  }

  profilePage(request: PageRequest): Page<StoredProfile> {
    const selection = this.fleet.labelled(request);
    return pageOf(this.profiles, request, ({ stored, slot }) => (selection.has(slot) ? stored : undefined));
  }

  outputPage(request: PageRequest): Page<PlacedOutput> {
    const { fleet } = this;
    const selection = fleet.labelled(request);
    return pageOf(fleet.order.slots, request, (slot) => (selection.has(slot) ? fleet.outputAt(slot) : undefined));
  }

  /** Changes come in the order of their revisions. */
  apply(change: Change): void {
    const old = this.findProfile(change.id)?.profile;
    if (isStored(change)) {
      // An id that moved here may still be with its old profile, whose own change comes later.
      const [slot] = placeOutputs(change.profile).map((placed) => this.putOutput(placed, change));
      this.profiles.set(change.id, { stored: change, slot: slot as number });
    } else {
      this.profiles.delete(change.id);
    }
    for (const { id } of old && old !== change.profile ? outputsOf(old) : []) {
      if (this.outputs.get(id)?.profile === old) this.removeOutput(id);
    }
  }

  private putOutput(placed: PlacedOutput, stored: StoredProfile): number {
    this.outputs.set(placed.id, placed);
    return this.fleet.put(placed, stored);
  }

  private removeOutput(id: string): void {
    this.outputs.delete(id);
    this.fleet.remove(id);
  }
}
