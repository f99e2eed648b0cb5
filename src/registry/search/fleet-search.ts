/** The best outputs of the fleet for one client: what asking each output and sorting the answers would give. */
import { supportsDevice } from '../../modes/display.ts';
import type { Mode } from '../../modes/mode.ts';
import { hertz } from '../../modes/rate.ts';
import type { StoredProfile } from '../../storage/change.ts';
import { type Match, matchOf, POLICIES, type PolicyName } from '../../streaming/closest-match.ts';
import { costAt, type Fit } from '../../streaming/fit.ts';
import { aligned, type Policy, type PolicyOptions, pictureOf } from '../../streaming/policies/policy.ts';
import { checkRequest } from '../../streaming/refusals.ts';
import type { HostState } from '../leases/states.ts';
import { requirementsOf } from '../selector.ts';
import type { Snapshot } from '../snapshot.ts';
import type { Fleet } from './fleet.ts';
import { countKinds, leadersOf } from './kind-counts.ts';
import { Leaderboard, type Place, type Standing } from './leaderboard.ts';
import { holdersInOrder } from './leads.ts';
import { NONE } from './members.ts';
import { type FleetQuery, select } from './selection.ts';
import type { SlotSet } from './slot-set.ts';
import type { TieKey } from './tie-order.ts';

export const FLEET_DEFAULTS = { policy: 'streaming', limit: 10 } as const;

export interface FleetOptions extends PolicyOptions, FleetQuery {
  readonly policy?: PolicyName;
  readonly minScore?: number;
  readonly limit?: number;
  readonly onePerProfile?: boolean;
  readonly onePerKind?: boolean;
  /** Breaks the last ties, in place of the outputs' ids. */
  readonly spread?: string;
}

export type ScoredMatch = Match & { readonly fit: Fit };

interface Found {
  readonly outputId: string;
  readonly stored: StoredProfile;
  readonly state: HostState;
  readonly match: ScoredMatch;
  /** With `onePerKind`, how many selected outputs are of its kind. */
  readonly alike: number | undefined;
}

export interface FleetAnswer {
  readonly considered: number;
  /** Best first. */
  readonly found: Found[];
}

/** A kind's answer. */
interface Verdict extends Standing {
  readonly match?: ScoredMatch;
}

interface Entry extends Place {
  readonly standing: Verdict;
  readonly stored: StoredProfile;
  readonly state: HostState;
  readonly kind: number;
}

const NO_MATCH: Verdict = { score: -1, hdr: false, exact: false, cost: 0 };

/** Up to this many selected outputs are simply asked; more are found through the index of timings. */
const FEW_OUTPUTS = 128;

/** One search under way. */
class Search {
  readonly board: Leaderboard<Entry>;
  private readonly verdicts = new Map<number, Verdict>();
  private readonly fleet: Fleet;
  private readonly client: Mode;
  private readonly options: FleetOptions;
  private readonly policy: Policy;
  private readonly tieKey: TieKey;
  private readonly now: number;

  constructor(fleet: Fleet, client: Mode, options: FleetOptions, now: number) {
    this.board = new Leaderboard(options.limit ?? FLEET_DEFAULTS.limit, options.minScore ?? 0);
    this.fleet = fleet;
    this.client = client;
    this.options = options;
    this.policy = POLICIES[options.policy ?? FLEET_DEFAULTS.policy];
    this.tieKey = fleet.order.keyFor(options.spread);
    this.now = now;
  }

  /** Finds the places that these outputs earn. `hdr` is the best that their standings can have. */
  *among(selection: SlotSet, hdr: boolean): Generator<void> {
    const { board, client, options } = this;
    const { kinds } = this.fleet;
    let unseen = selection.count();
    if (unseen <= FEW_OUTPUTS) {
      for (const slot of selection.slots()) {
        this.settle(slot, selection);
        yield;
      }
      return;
    }
    // Each lead stands worse than the last, so a kind that gets no place on its first gets none later.
    const seen = new Uint8Array(kinds.count);
    const leads = holdersInOrder(kinds, {
      client,
      hdr,
      options,
      creators: options.policy === 'dxgi' ? [] : this.fleet.creators.groups.values(),
      mayChoose: (width, height, hz) => this.policy.mayChoose(width, height, hz, client, options),
      isOfUse: (best) => unseen > 0 && board.mayAdmit(best),
    });
    for (const holders of leads) {
      for (const kind of holders.kinds) {
        // A kind that is newer than the search has no selected member.
        if (seen[kind] !== 0) continue;
        seen[kind] = 1;
        const asked = this.verdicts.size;
        unseen -= this.offer(kind, selection, holders.best);
        if (this.verdicts.size > asked) yield;
      }
      if (holders.slots) unseen -= yield* this.offerEach(holders.slots, selection, holders.best);
      yield;
    }
  }

  /** Weighs an output now, if it is selected and has not been weighed. */
  settle(slot: number, selection: SlotSet): void {
    if (selection.has(slot)) this.enter(slot, selection);
  }

  /** Enters those of a kind's selected members that might earn a place. Returns how many are selected. */
  private offer(kind: number, selection: SlotSet, best: Standing): number {
    const { members } = this.fleet.kinds;
    let selected = 0;
    let bar = this.board.barFor(best);
    for (let slot = members.first(kind); slot !== NONE; slot = members.next(slot)) {
      if (!selection.has(slot)) continue;
      selected++;
      if (this.tieKey(slot) <= bar) bar = this.board.barFor(this.enter(slot, selection));
    }
    return selected;
  }

  /** The same for outputs of any kinds. Returns how many it has entered. */
  private *offerEach(slots: Iterable<number>, selection: SlotSet, best: Standing): Generator<void, number> {
    let entered = 0;
    let bar = this.board.barFor(best);
    for (const slot of slots) {
      if (!selection.has(slot) || this.tieKey(slot) > bar) continue;
      this.enter(slot, selection);
      entered++;
      yield;
      bar = this.board.barFor(best);
    }
    return entered;
  }

  /** Takes an output out of the selection, and gives it a place if its answer earns one. */
  private enter(slot: number, selection: SlotSet): Standing {
    const { board, fleet } = this;
    selection.delete(slot);
    const kind = fleet.kinds.members.kindOf(slot);
    const [standing, tieKey] = [this.verdictOf(kind), this.tieKey(slot)];
    if (tieKey <= board.barFor(standing)) {
      const stored = fleet.profileAt(slot);
      const owner = this.options.onePerProfile ? stored.id : slot;
      const state = fleet.occupancy.stateOf(slot, this.now);
      board.add({ standing, tieKey, id: fleet.outputAt(slot).id, owner, stored, state, kind });
    }
    return standing;
  }

  private verdictOf(kind: number): Verdict {
    const verdict = this.verdicts.get(kind) ?? this.ask(kind);
    this.verdicts.set(kind, verdict);
    return verdict;
  }

  private ask(kind: number): Verdict {
    const { client, options } = this;
    const display = this.fleet.kinds.displayOf(kind);
    const [choice] = supportsDevice(display, options.device) ? this.policy.choose(display, client, options) : [];
    if (choice === undefined) return NO_MATCH;
    const match = matchOf(client, choice, client) as ScoredMatch;
    const { width, height, refreshRate } = pictureOf(choice);
    const cost = costAt(width, height, hertz(refreshRate), client);
    return { score: match.fit.score, hdr: match.hdr ?? false, exact: match.exact, cost, match };
  }
}

/** The selection in the order in which it is searched, each part with the best `hdr` that its standings can have. */
function partsOf(fleet: Fleet, selection: SlotSet, wish: FleetOptions['hdr']): [SlotSet, hdr: boolean][] {
  if (wish === undefined || wish === 'off') return [[selection, false]];
  const hdrOutputs = fleet.hdr.addTo(fleet.noSlots());
  const others: [SlotSet, boolean][] = wish === 'prefer' ? [[selection.within(hdrOutputs, true), false]] : [];
  return [[selection.within(hdrOutputs), true], ...others];
}

/** Refuses a search that no fleet could answer. */
export function checkSearch(request: Mode, options: FleetOptions): void {
  checkRequest(request, options.policy ?? FLEET_DEFAULTS.policy, options);
  requirementsOf(options);
}

/**
 * `request` has a size and a rate. The search yields wherever it may pause, and must be run to its end. Its answer is
 * that of the moment of its first step: an output that is about to change is weighed first. With `only`, it selects no other slots.
 */
export function* searchFleet(
  snapshot: Snapshot,
  request: Mode,
  options: FleetOptions,
  only?: SlotSet,
): Generator<void, FleetAnswer> {
  checkRequest(request, options.policy ?? FLEET_DEFAULTS.policy, options);
  const [{ fleet }, now] = [snapshot, snapshot.leases.now()];
  const selected = select(snapshot, options, now);
  const selection = only ? selected.within(only) : selected;
  const considered = selection.count();
  const counts = options.onePerKind
    ? countKinds(fleet, selection, now, { tieKey: fleet.order.keyFor(options.spread), freeFirst: true })
    : undefined;
  const parts = partsOf(fleet, counts ? leadersOf(fleet, counts) : selection, options.hdr);
  const search = new Search(fleet, aligned(request, options.align), options, now);

  function beforeChange(slot: number): void {
    for (const [part] of parts) search.settle(slot, part);
  }
  fleet.watchers.add(beforeChange);
  try {
    for (const [part, hdr] of parts) yield* search.among(part, hdr);
  } finally {
    fleet.watchers.delete(beforeChange);
  }

  const found = search.board.entries.map(({ id, stored, state, standing, kind }) => ({
    outputId: id,
    stored,
    state,
    match: standing.match as ScoredMatch,
    alike: counts?.outputs[kind],
  }));
  return { considered, found };
}
