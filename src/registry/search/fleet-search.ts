/** The best outputs of the fleet for one client: what asking each output and sorting the answers would give. */
import { supportsDevice } from '../../modes/display.ts';
import type { Mode } from '../../modes/mode.ts';
import { hertz } from '../../modes/rate.ts';
import type { PlacedOutput } from '../../profile/profile.ts';
import { type Match, matchOf, POLICIES, type PolicyName } from '../../streaming/closest-match.ts';
import { costAt, type Fit } from '../../streaming/fit.ts';
import { aligned, type Policy, type PolicyOptions, pictureOf } from '../../streaming/policies/policy.ts';
import { checkRequest } from '../../streaming/refusals.ts';
import type { Snapshot } from '../snapshot.ts';
import type { Fleet } from './fleet.ts';
import { Leaderboard, type Place, type Standing } from './leaderboard.ts';
import { followLeads } from './leads.ts';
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
  /** Breaks the last ties, in place of the outputs' ids. */
  readonly spread?: string;
}

type ScoredMatch = Match & { readonly fit: Fit };

export interface FleetAnswer {
  readonly considered: number;
  readonly matches: (ScoredMatch & { readonly outputId: string; readonly profileId: string })[];
}

/** A cohort's answer. */
interface Verdict extends Standing {
  readonly match?: ScoredMatch;
}

interface Entry extends Place {
  readonly standing: Verdict;
  readonly output: PlacedOutput;
}

const PERFECT: Standing = { score: 1, hdr: true, exact: true, cost: 0 };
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

  constructor(fleet: Fleet, client: Mode, options: FleetOptions) {
    this.board = new Leaderboard(options.limit ?? FLEET_DEFAULTS.limit, options.minScore ?? 0);
    this.fleet = fleet;
    this.client = client;
    this.options = options;
    this.policy = POLICIES[options.policy ?? FLEET_DEFAULTS.policy];
    this.tieKey = fleet.order.keyFor(options.spread);
  }

  /** Finds the places that these outputs earn. `hdr` is the best that their standings can have. */
  among(selection: SlotSet, hdr: boolean): void {
    const { board, client, options } = this;
    const { cohorts } = this.fleet;
    let unseen = selection.count();
    if (unseen <= FEW_OUTPUTS) {
      for (const slot of selection.slots()) this.enter(slot);
      return;
    }
    // Hopes only fall, so a cohort that gets no place on its first lead gets none later.
    const seen = new Uint8Array(cohorts.count);
    const follow = (holders: readonly number[], hope: Standing): void => {
      for (const cohort of holders) {
        if (seen[cohort]) continue;
        seen[cohort] = 1;
        unseen -= this.offer(cohort, selection, hope);
      }
    };
    follow([...cohorts.outsized], PERFECT);
    followLeads(cohorts.timings, {
      client,
      hdr,
      rotate: options.rotate ?? false,
      mayChoose: (width, height, hz) => this.policy.mayChoose(width, height, hz, client, options),
      isOfUse: (hope) => unseen > 0 && board.mayAdmit(hope),
      follow,
      cohortCount: cohorts.count,
    });
  }

  /** Enters those of a cohort's selected members that might earn a place. Returns how many are selected. */
  private offer(cohort: number, selection: SlotSet, hope: Standing): number {
    const { members } = this.fleet.cohorts;
    let selected = 0;
    let bar = this.board.barFor(hope);
    for (let slot = members.first(cohort); slot !== NONE; slot = members.next(slot)) {
      if (!selection.has(slot)) continue;
      selected++;
      if (this.tieKey(slot) <= bar) bar = this.board.barFor(this.enter(slot));
    }
    return selected;
  }

  /** Gives an output a place if its answer earns one. */
  private enter(slot: number): Standing {
    const { board, fleet } = this;
    const [standing, tieKey] = [this.verdictOf(fleet.cohorts.members.cohortOf(slot)), this.tieKey(slot)];
    if (tieKey <= board.barFor(standing)) {
      const output = fleet.outputAt(slot);
      const owner = this.options.onePerProfile ? output.profile.id : slot;
      board.add({ standing, tieKey, id: output.id, owner, output });
    }
    return standing;
  }

  private verdictOf(cohort: number): Verdict {
    const verdict = this.verdicts.get(cohort) ?? this.ask(cohort);
    this.verdicts.set(cohort, verdict);
    return verdict;
  }

  private ask(cohort: number): Verdict {
    const { client, options } = this;
    const display = this.fleet.cohorts.displayOf(cohort);
    const [choice] = supportsDevice(display, options.device) ? this.policy.choose(display, client, options) : [];
    if (choice === undefined) return NO_MATCH;
    const match = matchOf(client, choice, client) as ScoredMatch;
    const { width, height, refreshRate } = pictureOf(choice);
    const cost = costAt(width, height, hertz(refreshRate), client);
    return { score: match.fit.score, hdr: match.hdr ?? false, exact: match.exact, cost, match };
  }
}

/** `request` has a size and a rate. */
export function searchFleet(snapshot: Snapshot, request: Mode, options: FleetOptions): FleetAnswer {
  checkRequest(request, options.policy ?? FLEET_DEFAULTS.policy, options);
  const { fleet } = snapshot;
  const selection = select(snapshot, options);
  const search = new Search(fleet, aligned(request, options.align), options);

  if (options.hdr === undefined || options.hdr === 'off') {
    search.among(selection, false);
  } else {
    const hdrOutputs = fleet.hdr.addTo(fleet.noSlots());
    search.among(selection.within(hdrOutputs), true);
    if (options.hdr === 'prefer') search.among(selection.within(hdrOutputs, true), false);
  }

  const matches = search.board.entries.map(({ output, standing }) => ({
    outputId: output.id,
    profileId: output.profile.id,
    ...(standing.match as ScoredMatch),
  }));
  return { considered: selection.count(), matches };
}
