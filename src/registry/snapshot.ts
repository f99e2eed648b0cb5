import { Problem, quote } from '../problems.ts';
import { labelFilter } from '../profile/labels.ts';
import { outputsOf, type PlacedOutput, placeOutputs } from '../profile/profile.ts';
import { isStored, type StoredProfile } from '../storage/storage.ts';
import type { Change } from '../storage/write-changes.ts';
import { Fleet } from './search/fleet.ts';
import { type Page, pageOf, type SortedMap, sortedMap } from './sorted-map.ts';

export interface PageRequest {
  readonly label?: readonly string[];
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
  private readonly profiles = sortedMap<StoredProfile>();
  private readonly outputsInOrder = sortedMap<PlacedOutput>();
  /** The same outputs, for the look-up on the path of every match. */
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

  profilePage(request: PageRequest): Page<StoredProfile> {
    return this.page(this.profiles, request);
  }

  outputPage(request: PageRequest): Page<PlacedOutput> {
    return this.page(this.outputsInOrder, request);
  }

  /** Changes come in the order of their revisions. */
  apply(change: Change): void {
    const old = this.profiles.get(change.id)?.profile;
    for (const { id } of old ? outputsOf(old) : []) {
      if (this.outputs.get(id)?.profile === old) this.removeOutput(id);
    }
    if (isStored(change)) {
      this.profiles.set(change.id, change);
      for (const placed of placeOutputs(change.profile)) this.addOutput(placed);
    } else {
      this.profiles.delete(change.id);
    }
  }

  private page<Item extends StoredProfile | PlacedOutput>(map: SortedMap<Item>, request: PageRequest): Page<Item> {
    const { label = [], cursor = '', limit = DEFAULT_PAGE_SIZE } = request;
    const selects = labelFilter(label);
    return pageOf(map, cursor, limit, ({ profile }) => selects(profile.labels));
  }

  private addOutput(placed: PlacedOutput): void {
    const { id } = placed;
    // An id that moved here may still be with its old profile, whose own change comes later.
    this.removeOutput(id);
    this.outputs.set(id, placed);
    this.outputsInOrder.set(id, placed);
    this.fleet.add(placed);
  }

  private removeOutput(id: string): void {
    const placed = this.outputs.get(id);
    if (placed === undefined) return;
    this.outputs.delete(id);
    this.outputsInOrder.delete(id);
    this.fleet.remove(placed);
  }
}
