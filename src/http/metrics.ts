/** Prometheus metrics. Every label value comes from a fixed set: none is taken from a request. */
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry as Prometheus } from 'prom-client';
import type { Reason } from '../problems.ts';
import type { Registry } from '../registry/registry.ts';
import { countStates } from '../registry/search/overview.ts';
import { POLICIES, type PolicyName } from '../streaming/closest-match.ts';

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
    ['mode_lists', 'Distinct mode lists among the available outputs.', () => registry.snapshot.fleet.kinds.byList.size],
    [
      'snapshot_age_seconds',
      'Time since memory was last known to equal the database.',
      () => registry.health.ageSeconds,
    ],
    ['waiting_requests', 'Requests that wait for a claim to change.', () => registry.snapshot.leases.watchers.count],
    ['database_up', '1 if the last read of the database worked.', () => Number(!registry.health.readFailure)],
    [
      'writes_up',
      '0 from a write that the database failed until one is stored.',
      () => Number(!registry.health.writeFailure),
    ],
  ];
  for (const [name, help, value] of gauges) {
    const gauge: Gauge = new Gauge({ name: `modematch_${name}`, help, registers, collect: () => gauge.set(value()) });
  }
  const hosts: Gauge = new Gauge({
    name: 'modematch_hosts',
    help: 'Profiles by state.',
    labelNames: ['state'],
    registers,
    collect() {
      const { fleet, leases } = registry.snapshot;
      for (const [state, count] of Object.entries(countStates(fleet, fleet.hostSlots(), leases.now())))
        hosts.set({ state }, count);
    },
  });
  const commits: Counter = new Counter({
    name: 'modematch_commits_total',
    help: 'Transactions that stored writes. Writes that arrive together share one.',
    registers,
    collect() {
      commits.reset();
      commits.inc(registry.health.commits);
    },
  });
  const tallies: [name: string, help: string, label: string, counts: ReadonlyMap<string, number>][] = [
    ['write_failures', 'Writes that the database failed.', 'cause', registry.health.failedWrites],
    ['claims', "What this replica's transactions did with claims.", 'outcome', registry.health.claimCounts],
  ];
  for (const [name, help, label, counts] of tallies) {
    const counter: Counter = new Counter({
      name: `modematch_${name}_total`,
      help,
      labelNames: [label],
      registers,
      collect() {
        counter.reset();
        for (const [value, count] of counts) counter.inc({ [label]: value }, count);
      },
    });
  }
  const latency = new Histogram({
    name: 'modematch_request_duration_seconds',
    help: 'Time from the arrival of a request to its reply, less any `wait`.',
    labelNames: ['method', 'route'],
    buckets: [0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 5],
    registers,
  });
  const matches = new Counter({
    name: 'modematch_matches_total',
    help: 'Matches answered. A fleet search counts once, by its best match.',
    labelNames: ['policy', 'exact'],
    registers,
  });
  for (const policy of Object.keys(POLICIES)) for (const exact of ['true', 'false']) matches.inc({ policy, exact }, 0);
  const problems = new Counter({
    name: 'modematch_problems_total',
    help: 'Problems returned.',
    labelNames: ['reason'],
    registers,
  });

  return {
    prometheus,
    latencyOf: (method, route) => latency.labels({ method, route }).observe,
    matched: (policy, exact) => matches.inc({ policy, exact: String(exact) }),
    refused: (reason) => problems.inc({ reason }),
  };
}
