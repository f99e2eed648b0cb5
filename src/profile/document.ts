/** From a Profile back to JSON that builds the same profile again. */
import type { OutputDocument, ProfileDocument } from '../schema/profile.ts';
import type { Output, Profile } from './profile.ts';

export function outputDocument(output: Output): OutputDocument {
  const { id, name, list, desktopMode, primary, available, stereoEnabled, hdr, d3d9Formats } = output;
  const [formats, modes] = [[...list.formats], list.storedModes()];
  return { id, name, formats, desktopMode, primary, available, stereoEnabled, hdr, d3d9Formats, modes };
}

export function profileDocument({ id, name, labels, adapters }: Profile): ProfileDocument {
  return {
    id,
    name,
    labels,
    adapters: adapters.map(({ description, featureLevel, scanOutFormats, outputs }) => ({
      description,
      featureLevel,
      scanOutFormats,
      outputs: outputs.map(outputDocument),
    })),
  };
}
