import type { Display } from '../../modes/display.ts';
import type { ModeList } from '../../modes/mode-list.ts';
import type { PlacedOutput } from '../../profile/profile.ts';
import { type SortedMap, sortedMap } from '../sorted-map.ts';
import { LabelIndex, type Selection } from './label-index.ts';
import { SizeIndex } from './size-index.ts';

/** Outputs that give the same answer to any request with a size and a rate. */
export interface Cohort {
  readonly display: Display;
  readonly group: ListGroup;
  /** From output id to slot. */
  readonly members: SortedMap<number>;
  /** Kept by `slotsOf` until the members change. */
  slots: number[] | undefined;
}

/** A cohort's slots in id order, as an array, which a search scans far faster than the tree. */
export function slotsOf(cohort: Cohort): readonly number[] {
  cohort.slots ??= cohort.members.valuesArray();
  return cohort.slots;
}

/** The outputs that share one mode list. */
export interface ListGroup {
  readonly list: ModeList;
  cohorts: Cohort[];
  /** The least id of its outputs, which decides ties. */
  firstId: string;
}

/** The desktop's size and rate do not count, since a fleet request always has its own. */
function answerAlike(a: Display, b: Display): boolean {
  return (
    a.desktop.format === b.desktop.format &&
    a.desktop.scanlineOrdering === b.desktop.scanlineOrdering &&
    a.desktop.scaling === b.desktop.scaling &&
    a.featureLevel === b.featureLevel &&
    a.scanOutFormats === b.scanOutFormats &&
    a.stereoEnabled === b.stereoEnabled
  );
}

/** The available outputs, arranged for the fleet search. Each has a slot: a small number, reused when it is free. */
export class Fleet {
  readonly groups = new Map<ModeList, ListGroup>();
  readonly sizes = new SizeIndex<ListGroup>();
  private readonly outputs: (PlacedOutput | undefined)[] = [];
  private readonly cohorts: (Cohort | undefined)[] = [];
  private readonly freeSlots: number[] = [];
  private readonly labels = new LabelIndex();

  get size(): number {
    return this.outputs.length - this.freeSlots.length;
  }

  outputAt(slot: number): PlacedOutput {
    return this.outputs[slot] as PlacedOutput;
  }

  cohortAt(slot: number): Cohort {
    return this.cohorts[slot] as Cohort;
  }

  select(labels: readonly string[]): Selection {
    return this.labels.select(labels, this.outputs.length);
  }

  add(placed: PlacedOutput): void {
    if (!placed.available) return;
    const slot = this.freeSlots.pop() ?? this.outputs.length;
    const cohort = this.cohortFor(placed);
    const { id } = placed;
    cohort.members.set(id, slot);
    cohort.slots = undefined;
    if (id < cohort.group.firstId) cohort.group.firstId = id;
    this.outputs[slot] = placed;
    this.cohorts[slot] = cohort;
    this.labels.add(slot, placed.profile.labels);
  }

  remove(placed: PlacedOutput): void {
    if (!placed.available) return;
    const cohort = this.cohortFor(placed);
    const { members, group } = cohort;
    const slot = members.get(placed.id) as number;
    members.delete(placed.id);
    cohort.slots = undefined;
    if (members.size === 0) group.cohorts = group.cohorts.filter((other) => other !== cohort);
    const [firstId] = group.cohorts.map((each) => each.members.minKey() as string).sort();
    if (firstId !== undefined) {
      group.firstId = firstId;
    } else {
      this.groups.delete(group.list);
      this.sizes.remove(group);
    }
    this.outputs[slot] = undefined;
    this.cohorts[slot] = undefined;
    this.freeSlots.push(slot);
    this.labels.remove(slot, placed.profile.labels);
  }

  private cohortFor(placed: PlacedOutput): Cohort {
    const { list } = placed;
    let group = this.groups.get(list);
    if (group === undefined) {
      group = { list, cohorts: [], firstId: placed.id };
      this.groups.set(list, group);
      this.sizes.add(group);
    }
    const known = group.cohorts.find(({ display }) => answerAlike(display, placed));
    if (known) return known;
    const cohort = { display: placed, group, members: sortedMap<number>(), slots: undefined };
    group.cohorts = group.cohorts.concat(cohort);
    return cohort;
  }
}
