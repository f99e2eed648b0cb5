/**
 * The fleet's timings, best first for one client. Whatever the policy, an output's answer is one of its timings, so
 * an output that has not come up yet cannot stand better than the next lead.
 */
import TinyQueue from 'tinyqueue';
import { turnedBounds } from '../../modes/bounds.ts';
import type { Timing } from '../../modes/mode.ts';
import { hertz } from '../../modes/rate.ts';
import { bestScoreWithin, costAt, scoreAt } from '../../streaming/fit.ts';
import { compareStandings, type Standing } from './leaderboard.ts';
import type { ShapeEntry, SizeEntry, TimingIndex } from './timing-index.ts';

export interface Quest {
  readonly client: Timing;
  readonly rotate: boolean;
  /** The `hdr` of every standing. */
  readonly hdr: boolean;
  /** Whether the policy could answer with such a picture. */
  mayChoose(width: number, height: number, hz: number): boolean;
  /** Whether such a standing could still earn a place. Once false, it stays so. */
  isOfUse(hope: Standing): boolean;
  /** Told of the cohorts that list the next timing. */
  follow(cohorts: readonly number[], hope: Standing): void;
  /** Every cohort's number is below this. */
  readonly cohortCount: number;
}

/** A shape, a size or a timing, with the best that anything in it could stand. */
interface Lead {
  readonly hope: Standing;
  /** How many leads opening it weighs. */
  readonly work: number;
  open(): void;
}

/** Asking a cohort takes about as long as weighing this many leads. */
const LEADS_PER_ANSWER = 16;

export function followLeads(index: TimingIndex, quest: Quest): void {
  const { client, hdr } = quest;
  const clientHz = hertz(client.refreshRate);
  const leads = new TinyQueue<Lead>([], (a, b) => compareStandings(a.hope, b.hope));

  /** Undefined if the picture is of no use. */
  function hopeAt(width: number, height: number, hz: number): Standing | undefined {
    if (!quest.mayChoose(width, height, hz)) return undefined;
    const exact = width === client.width && height === client.height && hz === clientHz;
    const hope = { score: scoreAt(width, height, hz, client), hdr, exact, cost: costAt(width, height, hz, client) };
    return quest.isOfUse(hope) ? hope : undefined;
  }

  function openSize({ holders }: SizeEntry, width: number, height: number): void {
    holders.forEach((cohorts, hz) => {
      const hope = hopeAt(width, height, hz);
      if (hope) leads.push({ hope, work: 0, open: () => quest.follow(cohorts, hope) });
    });
  }

  function openShape({ sizes }: ShapeEntry, rotated: boolean): void {
    for (const size of sizes.values()) {
      const [width, height] = rotated ? [size.height, size.width] : [size.width, size.height];
      const hope = hopeAt(width, height, clientHz);
      if (hope) leads.push({ hope, work: size.holders.size, open: () => openSize(size, width, height) });
    }
  }

  for (const shape of index.shapes.values()) {
    for (const rotated of quest.rotate ? [false, true] : [false]) {
      const score = bestScoreWithin(rotated ? turnedBounds(shape.bounds) : shape.bounds, client);
      leads.push({
        hope: { score, hdr, exact: true, cost: 0 },
        work: shape.sizes.size,
        open: () => openShape(shape, rotated),
      });
    }
  }
  // A few lists with very many timings must not cost more than it would to ask each list.
  let budget = LEADS_PER_ANSWER * quest.cohortCount;
  for (let lead = leads.pop(); lead && quest.isOfUse(lead.hope); lead = leads.pop()) {
    budget -= lead.work;
    if (budget < 0) {
      quest.follow([...Array(quest.cohortCount).keys()], lead.hope);
      return;
    }
    lead.open();
  }
}
