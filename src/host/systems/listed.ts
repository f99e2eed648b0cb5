/** From what a Linux tool prints to its outputs, through the reader that imports such a listing. */
import { type ListedOutput, storedMode, type Tool } from '../../sources/linux/listing.ts';
import type { LiveMode, LiveOutput } from './system.ts';

/** The reader's warnings are about pastes and profiles. */
const unheard = (): void => {};

function liveOutput(output: ListedOutput): LiveOutput {
  const modes: LiveMode[] = [];
  let current: LiveMode | undefined;
  for (const listed of output.modes) {
    const stored = storedMode(listed, { ...output, sideways: false }, unheard);
    if (stored === undefined) continue;
    const { width, height, refreshRate } = stored;
    modes.push({ width, height, refreshRate, interlaced: listed.interlaced, id: listed.id });
    if (listed.current) current ??= modes.at(-1);
  }
  return { ...output, modes, current };
}

export function outputsIn(listing: string, tool: Tool): LiveOutput[] {
  return tool.outputs(listing.replaceAll('\t', ' '), unheard).map(liveOutput);
}

/** wlroots names an output for its backend. */
export function isHeadless(name = ''): boolean {
  return /^HEADLESS-\d+$/.test(name);
}

export function withHeadless(output: LiveOutput): LiveOutput {
  return { ...output, takesAnyMode: isHeadless(output.name) };
}
