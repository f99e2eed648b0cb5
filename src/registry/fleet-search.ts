/** The best outputs of the fleet for one client: what asking each output and sorting the answers would give. */
import { checkRequest, type Match, matchOf, POLICIES, type PolicyName } from '../display/closest-match.ts';
import { supportsDevice } from '../display/display.ts';
import { type Fit, fitOf, scoreCeiling } from '../display/fit.ts';
import type { Mode } from '../display/mode.ts';
import type { PolicyOptions } from '../display/policies/policy.ts';
import { splitLabel } from '../profile/labels.ts';
import type { Cohort, Fleet, ListGroup } from './fleet.ts';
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

/** Labels that select less than this share of the fleet are quicker to follow than the cohorts. */
const SMALL_SHARE = 1 / 64;

/** Each cohort that has one of these slots, with those of them that it has. */
function cohortsOf(fleet: Fleet, slots: readonly number[]): Map<Cohort, number[]> {
  const cohorts = new Map<Cohort, number[]>();
  for (const slot of slots) {
    const cohort = fleet.cohortAt(slot);
    const members = cohorts.get(cohort);
    if (members) members.push(slot);
    else cohorts.set(cohort, [slot]);
  }
  return cohorts;
}

/** `request` has a size and a rate. */
export function searchFleet(fleet: Fleet, request: Mode, options: FleetOptions): FleetAnswer {
  const { policy = FLEET_DEFAULTS.policy, limit = FLEET_DEFAULTS.limit, minScore = 0, label = [] } = options;
  checkRequest(request, policy, options);
  label.forEach(splitLabel);
  const selection = label.length > 0 ? fleet.select(label) : undefined;
  const board = new Leaderboard<Entry>(limit, minScore);

  /** The best that an output with this list could do; undefined if that earns no place. Most lists end here. */
  function hopeOf({ list, peaks }: ListGroup): Omit<Standing, 'id'> | undefined {
    const score = scoreCeiling(peaks, request);
    const exact = score === 1 && list.hasTiming(request);
    return board.admits(score, exact) ? { score, exact } : undefined;
  }

  function answerOf({ display }: Cohort): ScoredMatch | undefined {
    const [mode] = supportsDevice(display, options.device) ? POLICIES[policy].choose(display, request, options) : [];
    return mode && Object.assign(matchOf(request, mode), { fit: fitOf(mode, request) });
  }

  /** Gives the output a place if it earns one. */
  function enter(id: string, slot: number, match: ScoredMatch | undefined): boolean {
    if (match === undefined || !board.admits(match.fit.score, match.exact, id)) return false;
    board.add({ score: match.fit.score, exact: match.exact, id, slot, match });
    return true;
  }

  if (selection !== undefined && selection.count < fleet.size * SMALL_SHARE) {
    for (const [cohort, slots] of cohortsOf(fleet, selection.slots())) {
      const match = hopeOf(cohort.group) && answerOf(cohort);
      if (match) for (const slot of slots) enter(fleet.outputAt(slot).output.id, slot, match);
    }
  } else {
    for (const group of fleet.groups.values()) {
      const hope = hopeOf(group);
      if (hope === undefined) continue;
      for (const cohort of group.cohorts) {
        let match: ScoredMatch | undefined;
        // Members tie but for their ids, which ascend: after the first that gets no place, none does.
        cohort.members.forEachPair((id, slot) => {
          if (selection?.has(slot) === false) return undefined;
          if (board.admits(hope.score, hope.exact, id)) match ??= answerOf(cohort);
          return enter(id, slot, match) ? undefined : { break: true };
        });
      }
    }
  }

  const matches = board.entries.map(({ id, slot, match }) => ({
    outputId: id,
    profileId: fleet.outputAt(slot).profile.id,
    ...match,
  }));
  return { considered: selection?.count ?? fleet.size, matches };
}
