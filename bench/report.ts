export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))] as number;
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

export function figure(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
}

export function report(measure: string, result: string, detail = ''): void {
  console.log(`| ${measure} | ${result} | ${detail} |`);
}

export type Trial = () => Promise<number> | number;

/** Runs two trials in turn, swapping their order each round, and reports the median of the rounds' ratios a / b. */
export async function compare(measure: string, rounds: number, unit: string, a: Trial, b: Trial): Promise<void> {
  const [as, bs]: [number[], number[]] = [[], []];
  for (let round = 0; round < rounds; round++) {
    if (round % 2 === 0) as.push(await a());
    bs.push(await b());
    if (round % 2 === 1) as.push(await a());
  }
  const ratios = as.map((value, round) => value / (bs[round] as number));
  const spread = `${figure(quantile(ratios, 0.25))} to ${figure(quantile(ratios, 0.75))}`;
  report(measure, `${figure(median(ratios))} (${spread})`, `${figure(median(as))} and ${figure(median(bs))} ${unit}`);
}
