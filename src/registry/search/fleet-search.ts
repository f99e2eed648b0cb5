/** The best outputs of the fleet for one client: what asking each output and sorting the answers would give. */

import { supportsDevice } from '../../modes/display.ts';
import type { Mode } from '../../modes/mode.ts';
import { splitLabel } from '../../profile/labels.ts';
import { checkRequest, type Match, matchOf, POLICIES, type PolicyName } from '../../streaming/closest-match.ts';
import { type Fit, fitOf, sizeScore, smoothness, thousandths } from '../../streaming/fit.ts';
import type { PolicyOptions } from '../../streaming/policies/policy.ts';
import { type Cohort, type Fleet, type ListGroup, slotsOf } from './fleet.ts';
import type { Selection } from './label-index.ts';
import { Leaderboard, type Standing } from './leaderboard.ts';

export const FLEET_DEFAULTS = { policy: 'streaming', limit: 10 } as const;

export interface FleetOptions extends PolicyOptions {
  readonly policy?: PolicyName;
  /** `key=value` pairs that must all hold. */
  readonly label?: readonly string[];
  readonly minScore?: number;
  readonly limit?: number;
}

interface ScoredMatch extends Match {
  readonly fit: Fit;
}

export interface FleetMatch extends ScoredMatch {
  readonly outputId: string;
  readonly profileId: string;
}

export interface FleetAnswer {
  readonly considered: number;
  readonly matches: FleetMatch[];
}

interface Entry extends Standing {
  readonly slot: number;
  readonly match: ScoredMatch;
}

/** Up to this many selected outputs are simply asked; more are found through the index of sizes. */
const FEW_OUTPUTS = 128;

/** One search under way. Each cohort is asked at most once. */
class Search {
  readonly board: Leaderboard<Entry>;
  private readonly answers = new Map<Cohort, ScoredMatch | undefined>();
  private readonly fleet: Fleet;
  private readonly request: Mode;
  private readonly options: FleetOptions;

  constructor(fleet: Fleet, request: Mode, options: FleetOptions) {
    this.board = new Leaderboard(options.limit ?? FLEET_DEFAULTS.limit, options.minScore ?? 0);
    this.fleet = fleet;
    this.request = request;
    this.options = options;
  }

  askEach(slots: readonly number[]): void {
    const { fleet } = this;
    for (const slot of slots) this.enter(fleet.outputAt(slot).id, slot, this.answerOf(fleet.cohortAt(slot)));
  }

  /**
   * Whatever the policy, an answer scores no more than its size does at the list's highest rate for it. So this
   * takes the sizes best first, asks only the lists that could earn a place with one, and stops when none can.
   */
  followSizes(selection: Selection | undefined): void {
    const { board, fleet, request } = this;
    const sizes = fleet.sizes.entries().map((size) => ({ size, score: sizeScore(size.width, size.height, request) }));
    for (const { size, score } of sizes.sort((a, b) => b.score - a.score)) {
      if (!board.admits(thousandths(score) / 1000, true)) return;
      const isClientSize = size.width === request.width && size.height === request.height;
      for (let index = 0; index < size.holders.length; index++) {
        const hope = thousandths(score * smoothness(size.topHertz[index] as number, request)) / 1000;
        if (!board.admits(hope, isClientSize)) continue;
        const group = size.holders[index] as ListGroup;
        if (!board.admits(hope, isClientSize, group.firstId)) continue;
        const mayBeExact = isClientSize && group.list.hasTiming(request);
        for (const cohort of group.cohorts) this.tryCohort(cohort, hope, mayBeExact, selection);
      }
    }
  }

  /** Members tie but for their ids, which ascend: after the first that gets no place, none does. */
  private tryCohort(cohort: Cohort, hope: number, mayBeExact: boolean, selection: Selection | undefined): void {
    if (this.answers.has(cohort)) return;
    let match: ScoredMatch | undefined;
    for (const slot of slotsOf(cohort)) {
      if (selection?.has(slot) === false) continue;
      const { id } = this.fleet.outputAt(slot);
      if (match === undefined && !this.board.admits(hope, mayBeExact, id)) return;
      match ??= this.answerOf(cohort);
      if (!this.enter(id, slot, match)) return;
    }
  }

  private answerOf(cohort: Cohort): ScoredMatch | undefined {
    if (this.answers.has(cohort)) return this.answers.get(cohort);
    const { request, options } = this;
    const { choose } = POLICIES[options.policy ?? FLEET_DEFAULTS.policy];
    const mode = supportsDevice(cohort.display, options.device)
      ? choose(cohort.display, request, options)[0]
      : undefined;
    const match = mode && Object.assign(matchOf(request, mode), { fit: fitOf(mode, request) });
    this.answers.set(cohort, match);
    return match;
  }

  /** Gives the output a place if it earns one. */
  private enter(id: string, slot: number, match: ScoredMatch | undefined): boolean {
    if (match === undefined || !this.board.admits(match.fit.score, match.exact, id)) return false;
    this.board.add({ score: match.fit.score, exact: match.exact, id, slot, match });
    return true;
  }
}

/** `request` has a size and a rate. */
export function searchFleet(fleet: Fleet, request: Mode, options: FleetOptions): FleetAnswer {
  const { policy = FLEET_DEFAULTS.policy, label = [] } = options;
  checkRequest(request, policy, options);
  label.forEach(splitLabel);
  const selection = label.length > 0 ? fleet.select(label) : undefined;

  const search = new Search(fleet, request, options);
  if (selection !== undefined && selection.count <= FEW_OUTPUTS) search.askEach(selection.slots());
  else search.followSizes(selection);

  const matches = search.board.entries.map(({ id, slot, match }) => ({
    outputId: id,
    profileId: fleet.outputAt(slot).profile.id,
    ...match,
  }));
  return { considered: selection?.count ?? fleet.size, matches };
}
