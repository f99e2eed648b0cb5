export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))] as number;
}

export function figure(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
}

export function report(measure: string, result: string, detail = ''): void {
  console.log(`| ${measure} | ${result} | ${detail} |`);
}

type Trial = (round: number) => Promise<number> | number;

/** Runs two trials in turn, swapping their order each round. `ratio` is the median of the rounds' a / b. */
export async function compare(rounds: number, a: Trial, b: Trial): Promise<{ ratio: string; medians: string }> {
  const [as, bs]: [number[], number[]] = [[], []];
  for (let round = 0; round < rounds; round++) {
    if (round % 2 === 0) as.push(await a(round));
    bs.push(await b(round));
    if (round % 2 === 1) as.push(await a(round));
  }
  const ratios = as.map((value, round) => value / (bs[round] as number));
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => figure(quantile(ratios, share)));
  return {
    ratio: `${middle} (${low} to ${high})`,
    medians: `${figure(quantile(as, 0.5))} and ${figure(quantile(bs, 0.5))}`,
  };
}
