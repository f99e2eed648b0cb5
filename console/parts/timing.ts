/** Sizes and rates, as people read them. */
import type { components } from '../api/schema.d.ts';

export type Timing = Pick<components['schemas']['Mode'], 'width' | 'height' | 'refreshRate'>;

/** To three decimals. A rate that is unknown is 0. */
export function hertz({ refreshRate: { numerator, denominator } }: Timing): number {
  return denominator === 0 ? 0 : Number((numerator / denominator).toFixed(3));
}

export function sizeText({ width, height }: Pick<Timing, 'width' | 'height'>): string {
  return `${width}×${height}`;
}

export function timingText(timing: Timing): string {
  return `${sizeText(timing)} at ${Number(hertz(timing).toFixed(2))} Hz`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
