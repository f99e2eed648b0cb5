/** From a Profile back to JSON that builds the same profile again. */
import type { StoredMode } from '../modes/mode.ts';
import { type ModeList, slicesOf } from '../modes/mode-list.ts';
import { eachMapped, jsonPieces, type Sliced, SlicedArray } from '../schema/json-pieces.ts';
import type { AdapterDocument, OutputDocument, ProfileDocument } from '../schema/profile.ts';
import type { Output, Profile } from './profile.ts';

type OutputWith<Modes> = { [Member in Exclude<keyof Output, 'list'> | 'formats']: OutputDocument[Member] } & {
  modes: Modes;
};
type ProfileWith<Modes> = Omit<ProfileDocument, 'adapters'> & {
  adapters: (Omit<AdapterDocument, 'outputs'> & { outputs: OutputWith<Modes>[] })[];
};

function outputWith<Modes>(output: Output, modesOf: (list: ModeList) => Modes): OutputWith<Modes> {
  const { id, name, list, ...members } = output;
  return { id, name, formats: [...list.formats], ...members, modes: modesOf(list) };
}

function profileWith<Modes>(profile: Profile, modesOf: (list: ModeList) => Modes): ProfileWith<Modes> {
  const { id, name, labels, awaitsOutput } = profile;
  const adapters = profile.adapters.map(({ description, featureLevel, scanOutFormats, outputs }) => ({
    description,
    featureLevel,
    scanOutFormats,
    outputs: outputs.map((output) => outputWith(output, modesOf)),
  }));
  return { id, name, labels, drained: profile.drained || undefined, awaitsOutput, adapters };
}

const wholeModes = (list: ModeList): StoredMode[] => list.storedModes();
const slicedModes = (list: ModeList): SlicedArray<StoredMode> =>
  new SlicedArray(eachMapped(slicesOf(list), wholeModes));

/** Holds every mode as an object. For a stored profile, which may have four million, use `profileJson`. */
export function profileDocument(profile: Profile): ProfileDocument {
  return profileWith(profile, wholeModes);
}

export function slicedOutputDocument(output: Output): Sliced<OutputDocument> {
  return outputWith(output, slicedModes);
}

export function slicedProfileDocument(profile: Profile): Sliced<ProfileDocument> {
  return profileWith(profile, slicedModes);
}

/** The text of `JSON.stringify(profileDocument(profile))`, in pieces that take a millisecond or two to make. */
export function profileJson(profile: Profile): Generator<string> {
  return jsonPieces(slicedProfileDocument(profile));
}
