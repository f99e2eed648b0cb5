/** `npm run bench [-- PART...]` prints a table of ratios. docs/performance.md has the method. */

import { cpus } from 'node:os';
import { measureAdvice } from './advice.ts';
import { measureAgentsOn } from './agents.ts';
import { measureApply } from './apply.ts';
import { measureBesideBaseline } from './baseline.ts';
import { measureBursts } from './bursts.ts';
import { measureClaimsOn } from './claims.ts';
import { measureEncoders } from './encoders.ts';
import { DISTINCT_LISTS } from './fleet.ts';
import { measureFloods } from './floods.ts';
import { measureKinds, measureKindsOn } from './kinds.ts';
import { measureMatcher } from './matcher.ts';
import { measureBesidePlainTable } from './plain-table.ts';
import { CLI, runImport, runNode, startBare, startModematch } from './processes.ts';
import { compare, figure, report } from './report.ts';
import * as http from './requests.ts';
import { measureRoundTripOn } from './round-trip.ts';
import { measureSearches } from './searches.ts';
import { measureStalls } from './stalls.ts';
import { hostsFile, newPath, onEachEngine, onPostgres, seed, serve } from './subjects.ts';
import { measureGroupedWritesOn } from './writes.ts';
import { measureByWrk } from './wrk.ts';

const PROCESSES = 5;

async function startSeconds(database: string): Promise<number> {
  const server = await startModematch(database);
  await server.stop();
  return server.startSeconds;
}

async function extreme(name: string, hosts: number, distinct: number): Promise<void> {
  const [large, small] = [await serve(hosts, distinct), await serve(100)];
  report(`**${name}**`, `starts in ${figure(large.startSeconds)} s`);
  await http.measureGrowth([{ large, small }]);
  await measureSearches(large);
  await measureKindsOn(large, 'none');
  await http.measureWrites(large, small);
  report('resident memory after all that', `${figure(large.residentMiB())} MiB`);
  await Promise.all([large.stop(), small.stop()]);
}

const PARTS: Record<string, () => Promise<void>> = {
  async http() {
    // Two processes of the same code can differ by a tenth for as long as they live, so no figure rests on one.
    const sets: http.Servers[] = [];
    while (sets.length < PROCESSES)
      sets.push({ large: await serve(100_000), small: await serve(100), bare: await startBare() });
    const { large, small } = sets[0] as http.Servers;
    const atStart = large.residentMiB();
    await http.measureMatches(sets);
    await http.measureGrowth(sets);
    await http.measureLists(sets);
    await measureSearches(large);
    await http.measureWrites(large, small);
    const detail = `${figure(atStart)} MiB at the start; ${figure(small.residentMiB())} MiB with 100 outputs`;
    report('resident memory at 100,000 outputs, after all that', `${figure(large.residentMiB())} MiB`, detail);
    await Promise.all(sets.flatMap((set) => [set.large.stop(), set.small.stop(), set.bare.stop()]));
  },
  async latency() {
    const [large, bare] = [await serve(100_000), await startBare()];
    const more = await hostsFile(100_000, 10_000);
    await http.measureLatency(large, bare, () => runImport(more, large.database), 109_999);
    await Promise.all([large.stop(), bare.stop()]);
  },
  matcher: measureMatcher,
  writes: () => onEachEngine(measureGroupedWritesOn),
  claims: () => onEachEngine(measureClaimsOn),
  agents: () => onEachEngine(measureAgentsOn),
  table: () => onPostgres(measureBesidePlainTable),
  wrk: measureByWrk,
  floods: measureFloods,
  kinds: measureKinds,
  encoders: measureEncoders,
  advice: measureAdvice,
  stalls: measureStalls,
  bursts: measureBursts,
  baseline: measureBesideBaseline,
  async help() {
    const { ratio, medians } = await compare(
      21,
      () => runNode(CLI, '--help'),
      () => runNode('--eval', ''),
    );
    report('`modematch --help`, beside a bare `node`', ratio, `${medians} s`);
  },
  apply: measureApply,
  display: () => onEachEngine(measureRoundTripOn),
  async start() {
    const [large, small] = [await seed(100_000), await seed(10_000)];
    const { ratio, medians } = await compare(
      5,
      () => startSeconds(large),
      () => startSeconds(small),
    );
    report('start-up at 100,000 outputs, beside 10,000', ratio, `${medians} s`);
  },
  async import() {
    const [large, small] = [await hostsFile(0, 100_000), await hostsFile(0, 10_000)];
    const { ratio, medians } = await compare(
      3,
      () => runImport(large, newPath()),
      () => runImport(small, newPath()),
    );
    report('`modematch import` of 100,000 profiles, beside 10,000', ratio, `${medians} s`);
  },
  million: () => extreme('1,000,000 outputs', 1_000_000, DISTINCT_LISTS),
  distinct: () => extreme('100,000 distinct lists', 100_000, 100_000),
};

const ONLY_BY_NAME = ['wrk', 'baseline', 'million', 'distinct'];
const given = process.argv.slice(2);
const names = given.length > 0 ? given : Object.keys(PARTS).filter((name) => !ONLY_BY_NAME.includes(name));
const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no part "${unknown}". Give some of ${Object.keys(PARTS).join(', ')}.`);

console.log(`${cpus().length} x ${cpus()[0]?.model}, Node.js ${process.version}\n`);
console.log('| measure | result (middle half of the rounds) | medians |\n|---|---|---|');
for (const name of names) await PARTS[name]?.();
