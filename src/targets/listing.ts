/** What a Linux tool's listing tells about adding modes, beyond the profile that it gives. */
import type { Size } from '../modes/mode.ts';
import { buildProfile } from '../profile/build.ts';
import { type PlacedOutput, placeOutputs } from '../profile/profile.ts';
import { identify } from '../sources/identify.ts';
import type { ListedOutput } from '../sources/linux/listing.ts';
import { lastToolIn } from '../sources/linux/tools.ts';
import { isXwayland, screenMaximum } from '../sources/linux/x-screen.ts';
import { disconnectedOutputs } from '../sources/linux/xrandr.ts';
import type { SourceKind } from '../sources/source-kinds.ts';
import { unheard } from '../sources/warnings.ts';

export interface Listing {
  readonly bytes: Buffer;
  readonly source: SourceKind;
  readonly text: string;
  readonly outputs: readonly ListedOutput[];
  readonly isWayland: boolean;
  /** The X screen's. */
  readonly maximum: Size | undefined;
  /** The names of xrandr's outputs that a profile leaves out, as nothing is plugged into them. */
  readonly unplugged: readonly string[];
}

/** Undefined for a file of another kind. */
export function listingIn(bytes: Buffer): Listing | undefined {
  const found = identify(bytes);
  if (found.source === 'edid') return undefined;
  const { source, text } = found;
  const tool = lastToolIn(text, unheard);
  if (tool?.source !== source) return undefined;
  const outputs = tool.outputs(text, unheard);
  const isX = source === 'xrandr';
  return {
    bytes,
    source,
    text,
    outputs,
    isWayland: !isX || isXwayland(text),
    maximum: isX ? screenMaximum(text) : undefined,
    unplugged: isX ? disconnectedOutputs(text).filter((name) => outputs.every((each) => each.name !== name)) : [],
  };
}

export function outputWithoutModes(name: string): PlacedOutput {
  const profile = buildProfile('host', { adapters: [{ outputs: [{ name, modes: [] }] }] });
  return placeOutputs(profile)[0] as PlacedOutput;
}
