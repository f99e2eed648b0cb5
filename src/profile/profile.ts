/** A profile that has been checked, with its defaults filled in and its modes indexed. */

import type { D3d9DisplayFormat } from '../modes/d3d9-formats.ts';
import { assumedDesktop, type Display } from '../modes/display.ts';
import type { Format } from '../modes/dxgi-formats.ts';
import { DISPLAY_FORMATS, type FeatureLevel, formatBits } from '../modes/formats.ts';
import type { Mode } from '../modes/mode.ts';
import type { ModeList } from '../modes/mode-list.ts';
import { Problem, quote } from '../problems.ts';

/**
 * The one list of an output's members. None is optional, and the code that builds, shows, stores, patches and keeps an
 * output, or sorts it into a kind, names them all. So a new member does not compile until each has dealt with it.
 */
export interface Output {
  readonly id: string;
  readonly name: string | undefined;
  /** What `name` was before a patch, and so what its host calls it. */
  readonly reportedName: string | undefined;
  readonly list: ModeList;
  readonly desktopMode: Mode | undefined;
  readonly primary: boolean;
  readonly available: boolean;
  /** Undefined if it is available, or if a write has not said. It is then stored as the operator's. */
  readonly unavailableBy: 'operator' | 'host' | undefined;
  /** Its host's last report lacks it. */
  readonly vanished: true | undefined;
  readonly maxWidth: number | undefined;
  readonly maxHeight: number | undefined;
  readonly createsModes: boolean | undefined;
  readonly stereoEnabled: boolean;
  /** Undefined follows the list's formats: see `showsHdr`. */
  readonly hdr: boolean | undefined;
  /** Undefined follows the list's formats. */
  readonly d3d9Formats: D3d9DisplayFormat[] | undefined;
}

export interface Adapter {
  readonly description: string | undefined;
  readonly featureLevel: FeatureLevel;
  readonly scanOutFormats: Format[] | undefined;
  readonly outputs: readonly Output[];
}

export interface Profile {
  readonly id: string;
  readonly name: string | undefined;
  readonly labels: Readonly<Record<string, string>>;
  readonly drained: boolean;
  /** An operator has blocked every output that is left, but not one that has vanished since. */
  readonly awaitsOutput: true | undefined;
  readonly adapters: readonly Adapter[];
}

/** An output in its place: what the display rules take. */
export interface PlacedOutput extends Display {
  readonly id: string;
  readonly output: Output;
  readonly adapter: Adapter;
  readonly profile: Profile;
}

export function outputsOf(profile: Profile): Output[] {
  return profile.adapters.flatMap(({ outputs }) => outputs);
}

/** `index` counts through all the adapters. */
export function defaultOutputId(profileId: string, index: number): string {
  return `${profileId}.${index}`;
}

export function listsOf(profile: Profile): ModeList[] {
  return outputsOf(profile).map(({ list }) => list);
}

export function showsHdr({ hdr, list }: Output): boolean {
  return hdr ?? list.has('DXGI_FORMAT_R10G10B10A2_UNORM');
}

export function placeOutputs(profile: Profile): PlacedOutput[] {
  const defaultDesktop = outputsOf(profile).find(({ primary }) => primary)?.desktopMode;
  return profile.adapters.flatMap((adapter) =>
    adapter.outputs.map((output) => ({
      id: output.id,
      output,
      adapter,
      profile,
      list: output.list,
      desktop: output.desktopMode ?? defaultDesktop ?? assumedDesktop(output.list),
      desktopSource: output.desktopMode ? 'desktop' : defaultDesktop ? 'default-desktop' : 'assumed-desktop',
      featureLevel: adapter.featureLevel,
      scanOutFormats: formatBits(adapter.scanOutFormats ?? DISPLAY_FORMATS),
      available: output.available,
      stereoEnabled: output.stereoEnabled,
      hdr: showsHdr(output),
      maxWidth: output.maxWidth,
      maxHeight: output.maxHeight,
      createsModes: output.createsModes ?? false,
    })),
  );
}

/** Direct3D 9's adapters: the outputs on the desktop, the primary one first. */
export function d3d9Adapters(profile: Profile): Output[] {
  return outputsOf(profile)
    .filter(({ desktopMode }) => desktopMode !== undefined)
    .sort((a, b) => Number(b.primary) - Number(a.primary));
}

export function mapOutputs(profile: Profile, change: (output: Output) => Output): Profile {
  return { ...profile, adapters: profile.adapters.map((each) => ({ ...each, outputs: each.outputs.map(change) })) };
}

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
