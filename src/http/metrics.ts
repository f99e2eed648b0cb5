/** Prometheus metrics. Every label value comes from a fixed set: none is taken from a request. */
import { Counter, collectDefaultMetrics, Gauge, type Metric, Registry as Prometheus } from 'prom-client';
import { POLICIES, type PolicyName } from '../display/closest-match.ts';
import type { Reason } from '../problems.ts';
import type { Registry } from '../registry/registry.ts';
import { LatencyHistogram } from './latency-histogram.ts';

export interface Metrics {
  readonly prometheus: Prometheus;
  /** Returns the function that records the latency of one route. */
  latencyOf(method: string, route: string): (seconds: number) => void;
  matched(policy: PolicyName, exact: boolean): void;
  refused(reason: Reason): void;
}

export function createMetrics(registry: Registry): Metrics {
  const prometheus = new Prometheus();
  const registers = [prometheus];
  collectDefaultMetrics({ register: prometheus, eventLoopMonitoringPrecision: 100 });

  const gauges: [name: string, help: string, value: () => number][] = [
    ['profiles', 'Profiles in the registry.', () => registry.snapshot.profileCount],
    ['outputs', 'Outputs in the registry.', () => registry.snapshot.outputCount],
    ['mode_lists', 'Distinct mode lists among the available outputs.', () => registry.snapshot.fleet.groups.size],
    ['snapshot_age_seconds', 'Time since memory was last known to equal the database.', () => registry.ageSeconds],
    ['database_up', '1 if the last read of the database worked.', () => Number(registry.databaseUp)],
  ];
  for (const [name, help, value] of gauges) {
    const gauge: Gauge = new Gauge({ name: `modematch_${name}`, help, registers, collect: () => gauge.set(value()) });
  }
  const latency = new LatencyHistogram(
    'modematch_request_duration_seconds',
    'Time from the arrival of a request to its reply.',
  );
  prometheus.registerMetric(latency as unknown as Metric);

  // Tallied apart and handed over at each scrape, which keeps label hashing off the path of a match.
  const tallies = new Map(Object.keys(POLICIES).map((policy) => [policy, { exact: 0, inexact: 0 }]));
  const matches: Counter = new Counter({
    name: 'modematch_matches_total',
    help: 'Matches answered. A fleet search counts once, by its best match.',
    labelNames: ['policy', 'exact'],
    registers,
    collect() {
      matches.reset();
      for (const [policy, { exact, inexact }] of tallies) {
        matches.inc({ policy, exact: 'true' }, exact);
        matches.inc({ policy, exact: 'false' }, inexact);
      }
    },
  });
  const problems = new Counter({
    name: 'modematch_problems_total',
    help: 'Problems returned.',
    labelNames: ['reason'],
    registers,
  });

  return {
    prometheus,
    latencyOf: (method, route) => latency.observer({ method, route }),
    matched(policy, exact) {
      const tally = tallies.get(policy) as { exact: number; inexact: number };
      if (exact) tally.exact++;
      else tally.inexact++;
    },
    refused: (reason) => problems.inc({ reason }),
  };
}
