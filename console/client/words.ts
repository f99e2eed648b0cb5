/** A fit's figures, put in words. */
import type { Schemas } from '../api/client.ts';
import type { Limits } from '../parts/limits.ts';
import { type Size, sizeText } from '../parts/timing.ts';

type Match = Pick<Schemas['FleetMatch'], 'mode' | 'fit' | 'created' | 'rotated' | 'hdr'>;

export interface Remark {
  readonly fine: boolean;
  readonly text: string;
}

export const GRADES: readonly [name: string, least: number][] = [
  ['Great', 0.99],
  ['Good', 0.8],
  ['Fair', 0.5],
  ['Poor', 0],
];

export function grade(score: number): string {
  return GRADES.find(([, least]) => score >= least)?.[0] ?? '';
}

const percent = (share: number): string => `${Math.round(share * 100)}%`;
const times = (factor: number): string => `${Number(factor.toFixed(factor < 1.1 ? 2 : 1))}×`;

const flaw = (text: string): Remark => ({ fine: false, text });
const fine = (text: string): Remark => ({ fine: true, text });

export function pictureOf({ mode: { width, height }, rotated }: Match): Size {
  return rotated ? { width: height, height: width } : { width, height };
}

/** The fit's own `fill` is of the aligned screen. A person sees the bars on the whole one. */
function barsOn(screen: Size, picture: Size): number {
  const ratio = (picture.width * screen.height) / (picture.height * screen.width);
  return 1 - Math.min(ratio, 1 / ratio);
}

/** Names every flaw that a person could notice. Bars, judder and load get a word even when they are fine. */
export function remarks(match: Match, screen: Size | undefined, { hdr }: Limits): Remark[] {
  const { fill, sharpness, smoothness, judder, load } = match.fit;
  const bars = screen ? barsOn(screen, pictureOf(match)) : 1 - fill;
  const judders = `${judder < 0.15 ? 'Slight' : 'Visible'} judder: steps are off by ${judder.toFixed(2)} frames`;
  return [
    match.hdr ? fine('In HDR') : hdr === 'prefer' && flaw('Not in HDR'),
    match.created === true && fine('Made by the host on demand'),
    match.rotated === true && fine(`Turned to ${sizeText(pictureOf(match))} by the host`),
    bars > 0.005 ? flaw(`Bars take ${percent(bars)} of the screen`) : fine('Fills the screen'),
    sharpness < 0.99 && flaw(`Enlarged ${times(1 / sharpness)}, so less sharp`),
    match.mode.scanlineOrdering.includes('FIELD') && flaw('Interlaced'),
    smoothness < 1 && flaw(`Only ${percent(smoothness)} of the screen's frames`),
    judder < 0.02 ? fine('No judder') : flaw(judders),
    load < 1.05 ? fine('No extra load on the host') : flaw(`The host draws ${times(load)} what is shown`),
  ].filter((remark) => typeof remark === 'object');
}
