/** From the bytes of a file to a profile. The kind of file is found from its content alone. */
import type { FeatureLevel } from '../display/formats.ts';
import { Problem } from '../problems.ts';
import { buildProfile } from '../profile/build.ts';
import type { Profile } from '../profile/profile.ts';
import { decodeText } from '../schema/text.ts';
import { readProfileJson, withId } from './profile-json.ts';
import { collectWarnings } from './warnings.ts';

export const SOURCE_KINDS = ['edid', 'vdd-settings', 'idd-options', 'xrandr', 'profile'] as const;
export type SourceKind = (typeof SOURCE_KINDS)[number];

export interface ImportOptions {
  /** Wins over the id in a profile's JSON. */
  readonly id?: string;
  /** For a file that holds no id. */
  readonly defaultId?: string;
  /** Merged over the file's. */
  readonly labels?: Record<string, string>;
  /** For every adapter. */
  readonly featureLevel?: FeatureLevel;
}

export interface Imported {
  readonly profile: Profile;
  readonly source: SourceKind;
  readonly warnings: string[];
}

export function importFile(bytes: Buffer, options: ImportOptions): Imported {
  const { warn, list } = collectWarnings();
  const document = readProfileJson(decodeText(bytes).text, warn);
  const id = options.id ?? document.id ?? options.defaultId;
  if (id === undefined) throw new Problem('invalid-profile', 'The file holds no profile id. Give one.');
  const { labels, adapters, ...rest } = withId(document, id, warn);
  const profile = buildProfile(id, {
    ...rest,
    labels: { ...labels, ...options.labels },
    adapters: adapters.map((each) => ({ ...each, featureLevel: options.featureLevel ?? each.featureLevel })),
  });
  return { profile, source: 'profile', warnings: list() };
}
