/** Which stored output each output of a host's report is. Its place in the report tells little: monitors come and go. */
import { defaultOutputId, type Output, outputsOf, type Profile } from './profile.ts';

/** Empty if the host gives it no name. */
export function reportedNameOf({ reportedName, name }: Output): string {
  return reportedName ?? name ?? '';
}

/** Those whose ids are not the default ones of their places. */
export function withOwnIds(profile: Profile): Output[] {
  return outputsOf(profile).filter(({ id }, index) => id !== defaultOutputId(profile.id, index));
}

/** Surest first. */
const SIGNS: readonly ((stored: Output, given: Output) => boolean)[] = [
  (stored, given) => reportedNameOf(stored) === reportedNameOf(given),
  (stored, given) => stored.name === given.name,
  (stored, given) => reportedNameOf(stored) === '' || reportedNameOf(given) === '',
];

/** From the given outputs to the stored ones. One with an id of its own goes by that alone. Namesakes pair in order. */
export function pairOutputs(stored: Profile, given: Profile): Map<Output, Output> {
  const [pairs, unpaired, ownIds] = [new Map<Output, Output>(), new Set(outputsOf(stored)), withOwnIds(given)];
  function pair(outputs: readonly Output[], isSame: (stored: Output, given: Output) => boolean): void {
    for (const output of outputs.filter((each) => !pairs.has(each))) {
      const old = [...unpaired].find((each) => isSame(each, output));
      if (old && unpaired.delete(old)) pairs.set(output, old);
    }
  }
  pair(ownIds, (old, output) => old.id === output.id);
  const others = outputsOf(given).filter((output) => !ownIds.includes(output));
  for (const sign of SIGNS) pair(others, sign);
  return pairs;
}
