/** From the bytes of a file to a profile. The kind of file is found from its content alone. */
import type { FeatureLevel } from '../modes/formats.ts';
import { Problem, quote } from '../problems.ts';
import { buildProfile } from '../profile/build.ts';
import type { Profile } from '../profile/profile.ts';
import { closed } from '../schema/mode.ts';
import { Labels, type ProfileDocument } from '../schema/profile.ts';
import { reader } from '../schema/reader.ts';
import { decodeText } from '../schema/text.ts';
import { refuseCurrentModeReport } from './current-mode-reports.ts';
import { startsAsEdid } from './edid/blocks.ts';
import { readEdid } from './edid/edid.ts';
import { edidInHexText } from './edid/hex-text.ts';
import { edidInRegistryText } from './edid/registry-text.ts';
import { idFromFileName } from './file-id.ts';
import { linesOf } from './lines.ts';
import { isXrandr, readXrandr } from './linux/xrandr.ts';
import { isProfileJson, readProfileJson, withId } from './profile-json.ts';
import { isIddOptions, readIddOptions } from './virtual-displays/idd-options.ts';
import { isVddSettings, readVddSettings } from './virtual-displays/vdd-settings.ts';
import { declaredContentType } from './virtual-displays/xml.ts';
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
}

export interface Imported {
  readonly profile: Profile;
  readonly source: SourceKind;
  readonly warnings: string[];
}

type Reading = [source: SourceKind, document: ProfileDocument];

// biome-ignore lint/suspicious/noControlCharactersInRegex: the code starts with ESC.
const COLOUR_CODE = /\x1b\[[\d;]*[mK]/g;

const readLabels = reader(closed({ labels: Labels }));

function unknownKind(text: string): Problem {
  const [first] = linesOf(text);
  if (!first) return new Problem('unreadable-file', 'The file is empty. Check the command that wrote it.');
  const mend = 'Send an EDID, vdd_settings.xml, option.txt, the output of xrandr, or a profile in JSON';
  return new Problem('unreadable-file', `The file is of no known kind: it starts ${quote(first.text)}. ${mend}.`);
}

/** The order matters: xrandr prints EDIDs among its properties, and an EDID in decimal looks like option.txt. */
function readText(raw: string, warn: Warn): Reading {
  const exact = raw.replace(/\r\n?/g, '\n');
  if (isProfileJson(exact)) return ['profile', readProfileJson(exact, warn)];
  // A paste has a terminal's colour codes, or a web page's tabs and no-break spaces.
  const text = exact.replace(COLOUR_CODE, '').replace(/[\t\u00a0]+/g, ' ');
  if (isVddSettings(text)) return ['vdd-settings', readVddSettings(text, warn)];
  if (isXrandr(text)) return ['xrandr', readXrandr(text, warn)];
  const edid = edidInRegistryText(text, warn) ?? edidInHexText(text);
  if (edid) return ['edid', readEdid(edid, warn)];
  refuseCurrentModeReport(text);
  if (isIddOptions(text)) return ['idd-options', readIddOptions(text, warn)];
  throw unknownKind(text);
}

function wordsIn({ name, labels = {}, adapters }: ProfileDocument): (string | undefined)[] {
  const names = adapters.flatMap(({ description, outputs }) => [description, ...outputs.map((each) => each.name)]);
  return [name, ...Object.entries(labels).flat(), ...names];
}

function readFile(bytes: Buffer, warn: Warn): Reading {
  if (startsAsEdid(bytes)) return ['edid', readEdid(bytes, warn)];
  const { text, guessed } = decodeText(bytes, declaredContentType(bytes));
  const [source, document] = readText(text, warn);
  const doubtful = guessed ? wordsIn(document).find((word) => /\P{ASCII}/u.test(word ?? '')) : undefined;
  if (doubtful)
    warn(`The file is not Unicode and was read as Windows-1252. If ${quote(doubtful)} is wrong, save it as UTF-8.`);
  return [source, document];
}

/** Throws a Problem that names the cause if the file cannot be read. */
export function importFile(bytes: Buffer, options: ImportOptions): Imported {
  const { warn, list } = collectWarnings();
  const [source, document] = readFile(bytes, warn);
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
