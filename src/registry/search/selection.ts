/** The outputs that a query selects, and what in it is likely a mistake. */
import { quote } from '../../problems.ts';
import { splitLabel } from '../../profile/labels.ts';
import { outputsOf } from '../../profile/profile.ts';
import { type Requirement, requirementsOf } from '../selector.ts';
import type { HostQuery, Snapshot } from '../snapshot.ts';
import type { LabelIndex } from './label-index.ts';
import type { SlotSet } from './slot-set.ts';

export interface FleetQuery extends HostQuery {
  /** Ids of profiles or of outputs. */
  readonly among?: readonly string[];
  readonly exclude?: readonly string[];
}

/** A profile and another's output may share an id, which then names both. */
function outputIdsOf(snapshot: Snapshot, id: string): string[] {
  const profile = snapshot.findProfile(id)?.profile;
  const ids = [id, ...(profile ? outputsOf(profile).map((output) => output.id) : [])];
  return ids.filter((each) => snapshot.findOutput(each));
}

function slotsNamed(snapshot: Snapshot, ids: readonly string[]): SlotSet {
  const { fleet } = snapshot;
  const slots = fleet.noSlots();
  for (const id of new Set(ids))
    for (const each of outputIdsOf(snapshot, id)) slots.add(fleet.order.slots.get(each) as number);
  return slots;
}

/** Only outputs in service are ever selected. */
export function select(snapshot: Snapshot, query: FleetQuery, now: number): SlotSet {
  const { fleet } = snapshot;
  let selection = snapshot.selected(query, fleet.inService.addTo(fleet.noSlots()), now);
  if (query.among) selection = selection.within(slotsNamed(snapshot, query.among));
  if (query.exclude) selection = selection.within(slotsNamed(snapshot, query.exclude), true);
  return selection;
}

/** `a!=b`, `a==b`, `a=b,c=d` and `a=in (b)`. */
const SELECTOR_SIGNS = /^[^=]*(?:!=|==|=.*(?:,|!=|\b(?:not)?in ?\())/;

function labelWarning(labels: LabelIndex, pair: string): string[] {
  const [key, value] = splitLabel(pair);
  if (labels.knows(key, value)) return [];
  if (SELECTOR_SIGNS.test(pair)) {
    const reading = `the key ${quote(key)} with the value ${quote(value)}`;
    return [
      `label ${quote(pair)} asks for ${reading}, which no profile has. If it is a selector, send it as selector.`,
    ];
  }
  return labels.knows(key) ? [] : [`label ${quote(pair)} selects nothing: no profile has the key ${quote(key)}.`];
}

function requirementWarning(labels: LabelIndex, { key, values = new Set(), negated }: Requirement): string[] {
  if (!negated && !labels.knows(key)) return [`selector selects nothing: no profile has the key ${quote(key)}.`];
  const quoted = [...values].find((value) => /^["']/.test(value) && !labels.knows(key, value));
  return quoted
    ? [`selector has the value ${quote(quoted)}, quotes and all, which no profile has. Leave them out.`]
    : [];
}

function idWarning(snapshot: Snapshot, parameter: string, id: string): string[] {
  if (outputIdsOf(snapshot, id).length > 0) return [];
  const mend = id.includes(',') ? ` Repeat ${parameter} for each id.` : '';
  return [`${parameter} has ${quote(id)}, which is the id of no profile or output.${mend}`];
}

/** Undefined if there are none. */
export function warningsOf(
  snapshot: Snapshot,
  { label = [], selector, among = [], exclude = [] }: FleetQuery,
): string[] | undefined {
  const { labels } = snapshot.fleet;
  const warnings = [
    ...label.flatMap((pair) => labelWarning(labels, pair)),
    ...requirementsOf({ selector }).flatMap((each) => requirementWarning(labels, each)),
    ...among.flatMap((id) => idWarning(snapshot, 'among', id)),
    ...exclude.flatMap((id) => idWarning(snapshot, 'exclude', id)),
  ];
  return warnings.length > 0 ? [...new Set(warnings)] : undefined;
}
