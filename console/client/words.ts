/** A fit's figures, put in words. */
import type { Schemas } from '../api/client.ts';

type Fit = Schemas['Fit'];

export interface Remark {
  readonly fine: boolean;
  readonly text: string;
}

export function grade(score: number): 'Great' | 'Good' | 'Fair' | 'Poor' {
  if (score >= 0.99) return 'Great';
  if (score >= 0.8) return 'Good';
  return score >= 0.5 ? 'Fair' : 'Poor';
}

const percent = (share: number): string => `${Math.round(share * 100)}%`;
const times = (factor: number): string => `${Number(factor.toFixed(factor < 1.1 ? 2 : 1))}×`;

/** Names every flaw that a person could notice. Bars, judder and load get a word even when they are fine. */
export function remarks({ fill, sharpness, smoothness, judder, load }: Fit): Remark[] {
  const flaw = (text: string): Remark => ({ fine: false, text });
  const fine = (text: string): Remark => ({ fine: true, text });
  const judders = `${judder < 0.15 ? 'Slight' : 'Visible'} judder: steps are off by ${judder.toFixed(2)} frames`;
  return [
    fill < 0.995 ? flaw(`Bars take ${percent(1 - fill)} of the screen`) : fine('Fills the screen'),
    ...(sharpness < 0.99 ? [flaw(`Enlarged ${times(1 / sharpness)}, so less sharp`)] : []),
    ...(smoothness < 1 ? [flaw(`Only ${percent(smoothness)} of the screen's frames`)] : []),
    judder < 0.02 ? fine('No judder') : flaw(judders),
    load < 1.05 ? fine('No extra load on the host') : flaw(`The host draws ${times(load)} what is shown`),
  ];
}
