/** From the bytes of a file to a profile. The kind of file is found from its content alone. */
import type { FeatureLevel } from '../modes/formats.ts';
import { Problem, quote } from '../problems.ts';
import { buildProfile } from '../profile/build.ts';
import type { Profile } from '../profile/profile.ts';
import { closed } from '../schema/mode.ts';
import { Labels, type ProfileDocument } from '../schema/profile.ts';
import { reader } from '../schema/reader.ts';
import type { Driver } from './edid/driver-sizes.ts';
import { readEdid } from './edid/edid.ts';
import { idFromFileName } from './file-id.ts';
import { identify } from './identify.ts';
import { readXrandr } from './linux/xrandr.ts';
import { readProfileJson, withId } from './profile-json.ts';
import { readIddOptions } from './virtual-displays/idd-options.ts';
import { readVddSettings } from './virtual-displays/vdd-settings.ts';
import { collectWarnings, type Warn } from './warnings.ts';

export const SOURCE_KINDS = ['edid', 'vdd-settings', 'idd-options', 'xrandr', 'profile'] as const;
export type SourceKind = (typeof SOURCE_KINDS)[number];

export interface ImportOptions {
  /** Wins over the id in a profile's JSON. */
  readonly id?: string;
  /** Gives the id of a file that holds none. */
  readonly fileName?: string;
  /** Merged over the file's. */
  readonly labels?: Record<string, string>;
  /** For every adapter. */
  readonly featureLevel?: FeatureLevel;
  /** Adds the sizes that this vendor's Windows driver usually offers to an EDID's. */
  readonly driver?: Driver;
}

export interface Imported {
  readonly profile: Profile;
  readonly source: SourceKind;
  readonly warnings: string[];
}

type Reading = [source: SourceKind, document: ProfileDocument];

const READERS = {
  'vdd-settings': readVddSettings,
  'idd-options': readIddOptions,
  xrandr: readXrandr,
  profile: readProfileJson,
};

const readLabels = reader(closed({ labels: Labels }));

function wordsIn({ name, labels = {}, adapters }: ProfileDocument): (string | undefined)[] {
  const names = adapters.flatMap(({ description, outputs }) => [description, ...outputs.map((each) => each.name)]);
  return [name, ...Object.entries(labels).flat(), ...names];
}

function readFile(bytes: Buffer, driver: Driver | undefined, warn: Warn): Reading {
  const file = identify(bytes, warn);
  if (file.source === 'edid') return ['edid', readEdid(file.edid, warn, driver)];
  const { source, text, guessed } = file;
  if (driver) warn(`The driver ${quote(driver)} is ignored: it adds sizes to an EDID, and this file is ${source}.`);
  const document = READERS[source](text, warn);
  const doubtful = guessed ? wordsIn(document).find((word) => /\P{ASCII}/u.test(word ?? '')) : undefined;
  if (doubtful)
    warn(`The file is not Unicode and was read as Windows-1252. If ${quote(doubtful)} is wrong, save it as UTF-8.`);
  return [source, document];
}

/** Throws a Problem that names the cause if the file cannot be read. */
export function importFile(bytes: Buffer, options: ImportOptions): Imported {
  const { warn, list } = collectWarnings();
  const [source, document] = readFile(bytes, options.driver, warn);
  const id =
    options.id ?? document.id ?? (options.fileName === undefined ? undefined : idFromFileName(options.fileName));
  if (id === undefined) throw new Problem('invalid-profile', 'The file holds no profile id. Give one.');
  const { labels, adapters, ...rest } = withId(document, id, warn);
  const profile = buildProfile(id, {
    ...rest,
    labels: readLabels({ labels: { ...labels, ...options.labels } }).labels,
    adapters: adapters.map((each) => ({ ...each, featureLevel: options.featureLevel ?? each.featureLevel })),
  });
  return { profile, source, warnings: list() };
}
