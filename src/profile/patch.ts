/** JSON merge patches (RFC 7396) of a profile and of an output. Neither touches a mode list. */
import { closed, StoredMode } from '../schema/mode.ts';
import type { OutputPatch, ProfilePatch } from '../schema/patch.ts';
import { reader } from '../schema/reader.ts';
import { buildDesktopMode } from './build.ts';
import { checkLabels } from './labels.ts';
import { reportedNameOf } from './pairing.ts';
import type { Output, Profile } from './profile.ts';

/** The length of labels, as JSON, that costs no more than the rest of a small profile. */
const FEW_LABELS_LENGTH = 1024;

const readMergedMode = reader(closed({ desktopMode: StoredMode }));

/** A member that the patch leaves out stays, and `null` removes it. */
function patched<T>(stored: T | undefined, given: T | null | undefined): T | undefined {
  return given === undefined ? stored : (given ?? undefined);
}

export function patchProfile(profile: Profile, patch: ProfilePatch): Profile {
  const merged = patch.labels === null ? [] : Object.entries({ ...profile.labels, ...patch.labels });
  const labels = Object.fromEntries(merged.filter((entry): entry is [string, string] => entry[1] !== null));
  const drained = patched(profile.drained, patch.drained) ?? false;
  return { ...profile, name: patched(profile.name, patch.name), labels: checkLabels(labels), drained };
}

/** Whether the patch makes long labels longer, or short ones long. No other patch takes memory to speak of. */
export function addsBulk(profile: Profile | undefined, patch: ProfilePatch): boolean {
  const before = JSON.stringify(profile?.labels ?? {}).length;
  const after = JSON.stringify({ ...profile?.labels, ...patch.labels }, (_key, value) => value ?? undefined).length;
  return after > Math.max(before, FEW_LABELS_LENGTH);
}

function patchDesktopMode({ desktopMode: stored, list }: Output, patch: OutputPatch): Output['desktopMode'] {
  if (!patch.desktopMode) return patched(stored, patch.desktopMode);
  const { desktopMode } = readMergedMode({ desktopMode: { ...stored, ...patch.desktopMode } });
  return buildDesktopMode(desktopMode, list, ['desktopMode']);
}

function patchUnavailableBy({ unavailableBy, vanished }: Output, { available }: OutputPatch): Output['unavailableBy'] {
  if (available === undefined) return unavailableBy;
  return available === false ? 'operator' : vanished && 'host';
}

export function patchOutput(output: Output, patch: OutputPatch): Output {
  const desktopMode = patchDesktopMode(output, patch);
  const unavailableBy = patchUnavailableBy(output, patch);
  const [name, reportedName] = [patched(output.name, patch.name), reportedNameOf(output)];
  return {
    id: output.id,
    list: output.list,
    stereoEnabled: output.stereoEnabled,
    d3d9Formats: output.d3d9Formats,
    name,
    reportedName: reportedName === (name ?? '') ? undefined : reportedName,
    available: unavailableBy === undefined,
    unavailableBy,
    vanished: output.vanished,
    maxWidth: patched(output.maxWidth, patch.maxWidth),
    maxHeight: patched(output.maxHeight, patch.maxHeight),
    createsModes: patched(output.createsModes, patch.createsModes),
    hdr: patched(output.hdr, patch.hdr),
    desktopMode,
    primary: output.primary && desktopMode !== undefined,
  };
}
