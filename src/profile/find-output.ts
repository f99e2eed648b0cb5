import { Problem, quote } from '../problems.ts';
import { type PlacedOutput, type Profile, placeOutputs } from './profile.ts';

/** By id, by name, or by number from 0. With none given, the primary output, or else the first. */
export function findOutput(profile: Profile, wanted?: string): PlacedOutput {
  const outputs = placeOutputs(profile);
  const found =
    wanted === undefined
      ? (outputs.find(({ output }) => output.primary) ?? outputs[0])
      : (outputs.find(({ id }) => id === wanted) ??
        outputs.find(({ output }, index) => output.name === wanted || String(index) === wanted));
  if (found) return found;
  const known = outputs.map(({ id, output }) => quote(output.name ?? id)).join(', ');
  throw new Problem('output-not-found', `The profile has no output ${quote(wanted)}. Give one of ${known}.`);
}
