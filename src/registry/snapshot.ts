import { Problem, quote } from '../problems.ts';
import { outputsOf, type PlacedOutput, placeOutputs } from '../profile/profile.ts';
import { type Change, isStored, type StoredProfile } from '../storage/change.ts';
import { Fleet } from './search/fleet.ts';
import type { LabelQuery } from './selector.ts';
import { type Page, pageOf, type SortedMap, sortedMap } from './sorted-map.ts';

export interface PageRequest extends LabelQuery {
  readonly cursor?: string;
  readonly limit?: number;
}

export const DEFAULT_PAGE_SIZE = 100;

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
  private readonly profiles = new Map<string, StoredProfile>();
  /** By profile id, the fleet's slot of its first output, which carries its labels. */
  private readonly profileSlots = sortedMap<number>();
  private readonly outputs = new Map<string, PlacedOutput>();

  get profileCount(): number {
    return this.profiles.size;
  }

  get outputCount(): number {
    return this.outputs.size;
  }

  findProfile(id: string): StoredProfile | undefined {
    return this.profiles.get(id);
  }

  findOutput(id: string): PlacedOutput | undefined {
    return this.outputs.get(id);
  }

  profile(id: string): StoredProfile {
    const stored = this.profiles.get(id);
    if (stored === undefined) throw profileNotFound(id);
    return stored;
  }

  output(id: string): PlacedOutput {
    const placed = this.outputs.get(id);
    if (placed === undefined) throw outputNotFound(id);
    return placed;
  }

  allProfiles(): StoredProfile[] {
    return [...this.profiles.values()];
  }

  profilePage(request: PageRequest): Page<StoredProfile> {
    return this.page(this.profileSlots, request, (id) => this.profile(id));
  }

  outputPage(request: PageRequest): Page<PlacedOutput> {
    return this.page(this.fleet.order.slots, request, (id) => this.output(id));
  }

  /** Changes come in the order of their revisions. */
  apply(change: Change): void {
    const old = this.profiles.get(change.id)?.profile;
    if (isStored(change)) {
      // An id that moved here may still be with its old profile, whose own change comes later.
      const [slot] = placeOutputs(change.profile).map((placed) => this.putOutput(placed, change));
      this.profiles.set(change.id, change);
      this.profileSlots.set(change.id, slot as number);
    } else {
      this.profiles.delete(change.id);
      this.profileSlots.delete(change.id);
    }
    for (const { id } of old && old !== change.profile ? outputsOf(old) : []) {
      if (this.outputs.get(id)?.profile === old) this.removeOutput(id);
    }
  }

  private page<Item>(slots: SortedMap<number>, request: PageRequest, itemOf: (id: string) => Item): Page<Item> {
    const { cursor = '', limit = DEFAULT_PAGE_SIZE } = request;
    const selection = this.fleet.labelled(request);
    const { items, nextCursor } = pageOf(slots, cursor, limit, (slot) => selection.has(slot));
    return { items: items.map(itemOf), nextCursor };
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
