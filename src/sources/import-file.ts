/** From the bytes of a file to a profile. The kind of file is found from its content alone. */
import type { FeatureLevel } from '../modes/formats.ts';
import { Problem, quote } from '../problems.ts';
import { buildProfile } from '../profile/build.ts';
import type { Profile } from '../profile/profile.ts';
import { closed } from '../schema/mode.ts';
import { Labels, type ProfileDocument } from '../schema/profile.ts';
import { reader } from '../schema/reader.ts';
import { wideEncodingOf } from '../schema/text.ts';
import type { Driver } from './edid/driver-sizes.ts';
import { readEdid } from './edid/edid.ts';
import { idFromFileName } from './file-id.ts';
import { identify } from './identify.ts';
import { blanked } from './lines.ts';
import { warnOfUnusedModes } from './pastes/unused-modes.ts';
import { withId } from './profile-json.ts';
import type { SourceKind } from './source-kinds.ts';
import { collectWarnings, type Warnings } from './warnings.ts';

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

const readLabels = reader(closed({ labels: Labels }));

function wordsIn({ name, labels = {}, adapters }: ProfileDocument): (string | undefined)[] {
  const names = adapters.flatMap(({ description, outputs }) => [description, ...outputs.map((each) => each.name)]);
  return [name, ...Object.entries(labels).flat(), ...names];
}

function readFile(bytes: Buffer, driver: Driver | undefined, warnings: Warnings): Reading {
  const { warn } = warnings;
  const file = identify(bytes, warn);
  if (file.source === 'edid') {
    const document = readEdid(file.edid, warn, driver);
    // A report gives the rate that a formula works out, and the profile the one that it aims for.
    warnOfUnusedModes(file.paste, document, warnings, 'whole');
    return ['edid', document];
  }
  const { source, kind, text, paste, guessed } = file;
  if (driver) warn(`The driver ${quote(driver)} is ignored: it adds sizes to an EDID, and this file is ${source}.`);
  if (source === 'idd-options' && (wideEncodingOf(bytes) || bytes[0] === 0xef)) {
    warn('The driver cannot read an option.txt in UTF-16 or with a byte-order mark. Save it as ASCII.');
  }
  const document = kind.read(text, warn);
  warnOfUnusedModes(kind.comments ? paste.replace(kind.comments, blanked) : paste, document, warnings, 'hundredths');
  const doubtful = guessed ? wordsIn(document).find((word) => /\P{ASCII}/u.test(word ?? '')) : undefined;
  if (doubtful)
    warn(`The file is not Unicode and was read as Windows-1252. If ${quote(doubtful)} is wrong, save it as UTF-8.`);
  return [source, document];
}

/** Throws a Problem that names the cause if the file cannot be read. */
export function importFile(bytes: Buffer, options: ImportOptions): Imported {
  const warnings = collectWarnings();
  const [source, document] = readFile(bytes, options.driver, warnings);
  const id =
    options.id ?? document.id ?? (options.fileName === undefined ? undefined : idFromFileName(options.fileName));
  if (id === undefined) throw new Problem('invalid-profile', 'The file holds no profile id. Give one.');
  const { labels, adapters, ...rest } = withId(document, id, warnings.warn);
  const profile = buildProfile(id, {
    ...rest,
    labels: readLabels({ labels: { ...labels, ...options.labels } }).labels,
    adapters: adapters.map((each) => ({ ...each, featureLevel: options.featureLevel ?? each.featureLevel })),
  });
  return { profile, source, warnings: warnings.list() };
}
