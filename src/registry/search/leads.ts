/**
 * The fleet's timings, best first for one client. Whatever the policy, an output's answer is one of its timings or the
 * one that it creates, so an output that has not come up yet cannot stand better than the next lead.
 */
import TinyQueue from 'tinyqueue';
import { turnedBounds } from '../../modes/bounds.ts';
import type { Timing } from '../../modes/mode.ts';
import { hertz } from '../../modes/rate.ts';
import { bestScoreWithin, costAt, scoreAt } from '../../streaming/fit.ts';
import { idealMode } from '../../streaming/policies/created.ts';
import { type PolicyOptions, withinLimitsOf } from '../../streaming/policies/policy.ts';
import type { CreatorGroup } from './creators.ts';
import type { Kinds } from './kinds.ts';
import { compareStandings, type Standing } from './leaderboard.ts';
import type { ShapeEntry, SizeEntry } from './timing-index.ts';

export interface LeadQuery {
  readonly client: Timing;
  readonly options: PolicyOptions;
  readonly creators: Iterable<CreatorGroup>;
  /** The `hdr` of every standing. */
  readonly hdr: boolean;
  /** Whether the policy could answer with such a picture. */
  mayChoose(width: number, height: number, hz: number): boolean;
  /** Whether such a standing could still earn a place. Once false, it stays so. */
  isOfUse(best: Standing): boolean;
}

/** Outputs that have not come up before cannot stand better than `best`. */
export interface Holders {
  readonly kinds: Iterable<number>;
  /** Those that would create the timing. They are of too many kinds to go by those. */
  readonly slots?: Iterable<number>;
  readonly best: Standing;
}

/** A shape, a size or a timing, with the best that anything in it could stand. */
interface Lead extends Omit<Holders, 'kinds'> {
  /** How many leads opening it weighs. */
  readonly work: number;
  /** Returns the kinds that may stand so well, and adds its other parts to the leads. */
  open(): readonly number[];
}

const PERFECT: Standing = { score: 1, hdr: true, exact: true, cost: 0 };

/** Asking a kind takes about as long as weighing this many leads. */
const LEADS_PER_ANSWER = 16;

/** The index may change between two steps. A kind that stays in it comes up all the same. */
export function* holdersInOrder({ timings, outsized, count }: Kinds, query: LeadQuery): Generator<Holders> {
  // They are in no index, so any answer may be theirs.
  yield { kinds: [...outsized], best: PERFECT };
  const { client, hdr, options } = query;
  const clientHz = hertz(client.refreshRate);
  const leads = new TinyQueue<Lead>([], (a, b) => compareStandings(a.best, b.best));

  /** Undefined if the picture is of no use. */
  function bestAt(width: number, height: number, hz: number): Standing | undefined {
    const exact = width === client.width && height === client.height && hz === clientHz;
    const best = { score: scoreAt(width, height, hz, client), hdr, exact, cost: costAt(width, height, hz, client) };
    return query.isOfUse(best) && query.mayChoose(width, height, hz) ? best : undefined;
  }

  function openRates({ holders }: SizeEntry, width: number, height: number): [] {
    holders.forEach((kinds, hz) => {
      const best = bestAt(width, height, hz);
      if (best) leads.push({ best, work: 0, open: () => [...kinds] });
    });
    return [];
  }

  /** No rate stands better than the client's own, whose holders may leave the others nothing to win. */
  function openSize(size: SizeEntry, width: number, height: number, best: Standing): number[] {
    leads.push({
      best: { ...best, exact: false },
      work: size.holders.size,
      open: () => openRates(size, width, height),
    });
    return [...(size.holders.get(clientHz) ?? [])];
  }

  function openShape({ sizes }: ShapeEntry, rotated: boolean): [] {
    for (const size of sizes.values()) {
      const [width, height] = rotated ? [size.height, size.width] : [size.width, size.height];
      const best = bestAt(width, height, clientHz);
      if (best) leads.push({ best, work: 0, open: () => openSize(size, width, height, best) });
    }
    return [];
  }

  for (const group of query.creators) {
    const { width, height } = idealMode(client, withinLimitsOf(group, options));
    const best = bestAt(width, height, clientHz);
    if (best) leads.push({ best, work: 0, open: () => [], slots: group.slots });
  }
  for (const shape of timings.shapes.values()) {
    for (const rotated of options.rotate ? [false, true] : [false]) {
      const score = bestScoreWithin(rotated ? turnedBounds(shape.bounds) : shape.bounds, client);
      leads.push({
        best: { score, hdr, exact: true, cost: 0 },
        work: shape.sizes.size,
        open: () => openShape(shape, rotated),
      });
    }
  }
  // A few lists with very many timings must not cost more than it would to ask each list.
  let budget = LEADS_PER_ANSWER * count;
  for (let lead = leads.pop(); lead && query.isOfUse(lead.best); lead = leads.pop()) {
    budget -= lead.work;
    if (budget < 0) return yield { kinds: Array(count).keys(), best: lead.best };
    yield { kinds: lead.open(), slots: lead.slots, best: lead.best };
  }
}
