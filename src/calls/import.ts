/** The profile that a file gives. */

import Type, { type Static } from 'typebox';
import { Problem } from '../problems.ts';
import { parseLabels } from '../profile/labels.ts';
import { LIMITS } from '../schema/limits.ts';
import { choice, closed, FeatureLevel } from '../schema/mode.ts';
import { Profile } from '../schema/profile.ts';
import { DRIVERS } from '../sources/edid/driver-sizes.ts';
import { type Imported, type ImportOptions, importFile } from '../sources/import-file.ts';
import { SOURCE_KINDS } from '../sources/source-kinds.ts';
import { label, option } from './parameters.ts';

export const importOptions = {
  label: option(label, '`key=value`, to put on the profile. Repeatable.'),
  featureLevel: option(FeatureLevel, "The adapters' feature level, which no monitor's file tells. Default: 11_0."),
  driver: option(
    choice('Driver', DRIVERS, 'The vendor of a Windows display driver.'),
    "Adds the sizes that this vendor's Windows driver usually scales to an EDID's native one. An estimate.",
  ),
};

export type ImportQuery = Static<Type.TObject<typeof importOptions>>;

export const ImportResult = closed(
  {
    profile: Profile,
    source: choice('SourceKind', SOURCE_KINDS, 'The kind of a file, found from its content.'),
    warnings: Type.Array(Type.String(), {
      description: 'Flaws that left the modes readable, and what `keep` would have saved.',
    }),
  },
  { title: 'ImportResult', description: 'The profile that a file gives.' },
);

export function withinFileLimit(bytes: Buffer): Buffer {
  if (bytes.length <= LIMITS.profileBytes) return bytes;
  throw new Problem('body-too-large', `The file is above the limit of ${LIMITS.profileBytes / 2 ** 20} MiB.`);
}

export type Naming = Pick<ImportOptions, 'id' | 'fileName'>;

export function importProfile(bytes: Buffer, query: ImportQuery, { id, fileName }: Naming): Imported {
  const { label = [], featureLevel, driver } = query;
  return importFile(bytes, { id, fileName, labels: parseLabels(label), featureLevel, driver });
}
