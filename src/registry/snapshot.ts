import { urgent } from '../pacer.ts';
import { Problem, quote } from '../problems.ts';
import { outputsOf, type PlacedOutput, placeOutputs } from '../profile/profile.ts';
import { type Change, isStored, outputsIn, type StoredProfile } from '../storage/change.ts';
import type { LeaseChanges } from '../storage/change-feed.ts';
import { type Lease, noLease } from '../storage/lease.ts';
import { Leases } from './leases/leases.ts';
import type { HostState } from './leases/states.ts';
import { Fleet } from './search/fleet.ts';
import type { SlotSet } from './search/slot-set.ts';
import type { LabelQuery } from './selector.ts';
import { type Page, pageOf, type SortedMap, sortedMap } from './sorted-map.ts';

export interface HostQuery extends LabelQuery {
  readonly state?: HostState;
}

export interface PageRequest extends HostQuery {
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
  /** A fresh load of the profiles takes them over. */
  readonly leases: Leases;
  private readonly profiles = new Map<string, StoredProfile>();
  /** By profile id, the fleet's slot of its first output, which carries its labels. */
  private readonly profileSlots = sortedMap<number>();
  private readonly outputs = new Map<string, PlacedOutput>();

  constructor(leases = new Leases()) {
    this.leases = leases;
  }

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

  /** The fleet's slots of a profile's outputs: none if there is no such profile. */
  slotsOf(profileId: string): number[] {
    return outputsIn(this.profiles.get(profileId)).flatMap(({ id }) =>
      this.outputs.get(id)?.profile.id === profileId ? (this.fleet.order.slots.get(id) as number) : [],
    );
  }

  /** Those of `slots` whose labels and state the query selects. */
  selected(query: HostQuery, slots?: SlotSet, now = this.leases.now()): SlotSet {
    const labelled = this.fleet.labelled(query, slots);
    return query.state ? labelled.within(this.fleet.occupancy.slotsIn(query.state, now)) : labelled;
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

  setLease(lease: Lease): void {
    this.leases.set(lease);
    for (const slot of this.slotsOf(lease.profileId)) this.fleet.setLease(slot, lease);
  }

  async applyLeases({ leases, areAll, now, readAt }: LeaseChanges): Promise<void> {
    this.leases.clockOffset = now - readAt;
    for await (const lease of urgent.each(leases.values())) this.setLease(lease);
    if (!areAll) return;
    for await (const id of urgent.each(this.leases.byProfile.keys())) if (!leases.has(id)) this.setLease(noLease(id));
  }

  private page<Item>(slots: SortedMap<number>, request: PageRequest, itemOf: (id: string) => Item): Page<Item> {
    const { cursor = '', limit = DEFAULT_PAGE_SIZE } = request;
    const selection = this.selected(request);
    const { items, nextCursor } = pageOf(slots, cursor, limit, (slot) => selection.has(slot));
    return { items: items.map(itemOf), nextCursor };
  }

  private putOutput(placed: PlacedOutput, stored: StoredProfile): number {
    this.outputs.set(placed.id, placed);
    return this.fleet.put(placed, stored, this.leases.of(stored.id));
  }

  private removeOutput(id: string): void {
    this.outputs.delete(id);
    this.fleet.remove(id);
  }
}
