/** What becomes of the other outputs once the stream's has its mode. */
import { turned } from '../../modes/mode.ts';
import type { LiveOutput, Place } from '../../sources/system.ts';
import type { Wanted } from './arrange.ts';

interface Area {
  readonly output: LiveOutput;
  readonly place: Place;
  readonly right: number;
  readonly bottom: number;
}

function areasOf(outputs: readonly LiveOutput[]): Area[] {
  return outputs.flatMap((output) => {
    const { current, place } = output;
    if (!current || !place) return [];
    const { width, height } = turned(output, current);
    return {
      output,
      place,
      right: place.x + Math.floor(width / place.scale),
      bottom: place.y + Math.floor(height / place.scale),
    };
  });
}

function overlap(a: Area, b: Area): boolean {
  return a.place.x < b.right && b.place.x < a.right && a.place.y < b.bottom && b.place.y < a.bottom;
}

const moved = ({ output, place }: Area, to: Partial<Place>): Wanted => ({
  name: output.name,
  mode: output.current,
  place: { ...place, ...to },
});

/** The others go off, but for the `spared` ones. */
export function alone(outputs: readonly LiveOutput[], name: string, spared: readonly string[]): Wanted[] {
  const others = outputs.filter((each) => each.current && each.name !== name && !spared.includes(each.name));
  const own = areasOf(outputs).filter(({ output }) => output.name === name && spared.length === 0);
  const asMain = own.map((area) =>
    moved(area, { x: 0, y: 0, primary: area.place.primary === undefined ? undefined : true }),
  );
  return [...others.map((each) => ({ name: each.name, mode: undefined })), ...asMain];
}

/** Where the output has come to cover others, its stream would show their windows. Those that it mirrored stay. */
export function apart(before: readonly LiveOutput[], now: readonly LiveOutput[], name: string): Wanted[] {
  const isOwn = ({ output }: Area): boolean => output.name === name;
  const [old, own] = [areasOf(before).find(isOwn), areasOf(now).find(isOwn)];
  const others = areasOf(now).filter((each) => !isOwn(each));
  const covered = others.filter((each) => own && overlap(own, each));
  if (!own || covered.length === 0) return [];
  if (!old) return [moved(own, { x: Math.max(...others.map(({ right }) => right)), y: 0 })];

  const isRight = ({ place }: Area): boolean => place.x >= old.right;
  const isBelow = (area: Area): boolean => !isRight(area) && area.place.y >= old.bottom;
  const across = Math.max(0, ...covered.filter(isRight).map(({ place }) => own.right - place.x));
  const down = Math.max(0, ...covered.filter(isBelow).map(({ place }) => own.bottom - place.y));
  return others.map((each) =>
    moved(each, { x: each.place.x + (isRight(each) ? across : 0), y: each.place.y + (isBelow(each) ? down : 0) }),
  );
}
