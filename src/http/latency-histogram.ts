/** A histogram for prom-client's registry. Its own hashes the labels on each observation, which costs as much as a match. */

const BOUNDS = [0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 5, Number.POSITIVE_INFINITY];

type Labels = Readonly<Record<string, string>>;

interface Series {
  readonly labels: Labels;
  readonly counts: number[];
  sum: number;
}

interface Sample {
  readonly metricName: string;
  readonly labels: Labels;
  readonly value: number;
}

export class LatencyHistogram {
  readonly name: string;
  readonly help: string;
  private readonly series = new Map<string, Series>();

  constructor(name: string, help: string) {
    this.name = name;
    this.help = help;
  }

  /** Returns the function that records a time, in seconds, under these labels. */
  observer(labels: Labels): (seconds: number) => void {
    const key = JSON.stringify(labels);
    const series = this.series.get(key) ?? { labels, counts: BOUNDS.map(() => 0), sum: 0 };
    this.series.set(key, series);
    return (seconds) => {
      let bucket = 0;
      while (seconds > (BOUNDS[bucket] as number)) bucket++;
      (series.counts[bucket] as number)++;
      series.sum += seconds;
    };
  }

  /** What the registry calls. A series appears with its first observation. */
  get(): { name: string; help: string; type: string; values: Sample[] } {
    const { name, help } = this;
    const values = [...this.series.values()].flatMap(({ labels, counts, sum }) => {
      let total = 0;
      const buckets = BOUNDS.map((bound, index) => {
        total += counts[index] as number;
        return {
          metricName: `${name}_bucket`,
          labels: { le: Number.isFinite(bound) ? String(bound) : '+Inf', ...labels },
          value: total,
        };
      });
      const totals = [
        { metricName: `${name}_sum`, labels, value: sum },
        { metricName: `${name}_count`, labels, value: total },
      ];
      return total === 0 ? [] : [...buckets, ...totals];
    });
    return { name, help, type: 'histogram', values };
  }
}
